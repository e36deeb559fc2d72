import type { Args, Check } from "../base/protocol.js";
import { ViolationError } from "../base/violation-error.js";
import { runCheck } from "../rules/follow-ups.js";

const NO_CLASS = {};

/** A check on the way out that can wait for async calls, and so cares whether the caller gets their promise. */
interface Exit extends Check {
  noteHandOver?(): void;
}

/**
 * An outermost call whose code is running. While `self` is set, other calls on that object are nested.
 *
 * Built code ends the call by clearing `self`. An assignment needs no stack, so even a stack overflow cannot leave an
 * object marked as busy.
 */
export class RunningCall {
  // With `declare` a field is written once, by the constructor, and V8 can take those that never change for constants.
  declare self: object | undefined;
  declare readonly entry: Check | undefined;
  /** The same as `entry`, unless it was replaced. */
  declare exit: Exit | undefined;
  /** The call that was running on another object of the class when this one began. */
  declare below: RunningCall | undefined;
  /** On the record that a class reuses: that class. */
  declare readonly type: object;
  /** The same, but only while nothing else goes on in the class, so that a call can take it and look no further. */
  declare freeFor: object;
  /** How many notes had been made when it began. This is set only once a note may be made during it. */
  declare since: number | undefined;

  constructor(check: Check | undefined, type: object = NO_CLASS) {
    this.self = undefined;
    this.entry = this.exit = check;
    this.since = undefined;
    this.below = undefined;
    this.type = type;
    this.freeFor = type;
  }

  isFreeFor(type: unknown): boolean {
    return type === this.freeFor && this.self === undefined;
  }

  setFree(isFree: boolean): void {
    this.freeFor = isFree ? this.type : NO_CLASS;
  }

  replaceExit(exit: Exit | undefined): void {
    this.exit = exit;
    this.setFree(false);
  }

  noteStart(notesSoFar: number): void {
    this.since ??= notesSoFar;
    this.setFree(false);
  }

  /** Notes that the call returns the promise of the async method that it has just called. */
  handOver<T>(promise: T): T {
    this.exit?.noteHandOver?.();
    return promise;
  }

  /** Checks the object after the member threw, and gives the error back unless there is a violation to throw. */
  threw(thrown: unknown, member: string, args: Args, top: Function = this.threw): unknown {
    const { exit, self } = this;
    if (!exit) return thrown;
    this.replaceExit(undefined);
    if (!(thrown instanceof ViolationError))
      runCheck(exit, self!, member, args, "throw", thrown)
        ?.add({ thrown })
        .raise(self, member, args, "throw", undefined, top);
    return thrown;
  }
}

/** Stands for every call that has no checks: one that is nested, or whose `this` is not a checked object. */
export const NESTED: RunningCall = new RunningCall(undefined);
