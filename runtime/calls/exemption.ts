import { type Args, CLOSES, type Check, SKIP_EXIT } from "../base/protocol.js";
import { targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import { isBeingChecked } from "../rules/running-check.js";
import { IndirectCheck } from "./indirect-check.js";
import { isValid } from "./invariants.js";
import { note, noteCount } from "./notes.js";
import type { RunningCall } from "./running-call.js";
import { SharedExit } from "./shared-exit.js";
import { suspendedCount } from "./suspended.js";
import { isUnfinished } from "./unfinished.js";

/** The checked code that a call is nested in. */
type Caller = "method" | "callback" | undefined;

const NO_ARGUMENTS: Args = [];

/**
 * Stands in place of the exit check of an exempt call, and reports nothing. If the call leaves its object invalid, it
 * makes a note, and the other calls that are under way on the object are then not blamed. With no such calls, it runs
 * no validator.
 */
export class Exemption implements Check {
  /** What runs on entry: the call's own check, or else `resume`. */
  readonly entry: Check;
  private foundValid = false;

  private constructor(
    private readonly checked: CheckedClass,
    private readonly bits: number,
    private readonly member: string,
    private caller: Caller,
    entry: Check | undefined,
  ) {
    this.entry = entry ?? { test: (self) => void this.resume(self), begin: (self) => this.resume(self) };
  }

  /** For an outermost call. */
  static of(checked: CheckedClass, bits: number, member: string, entry: Check | undefined): Exemption {
    return new Exemption(checked, bits, member, undefined, entry);
  }

  /** For a call that is nested in `outer`, if it can change who is to blame. */
  static within(outer: RunningCall, checked: CheckedClass, bits: number, member: string): Exemption | undefined {
    const [caller, target] = [Exemption.callerOf(outer), outer.self!];
    // A plain `@unvalidated` member that a method calls is a step of that method, so it excuses nothing.
    // A member such as `open()` matters only after a close in the same call, whose excuse it may end.
    const matters = bits & SKIP_EXIT ? bits & CLOSES || caller !== "method" : outer.since !== undefined;
    if (!matters || isBeingChecked(target)) return undefined;
    outer.noteStart(noteCount());
    return new Exemption(checked, bits, member, caller, undefined);
  }

  private static callerOf({ exit }: RunningCall): Caller {
    const check = exit instanceof SharedExit ? exit.check : exit;
    if (check instanceof Exemption) return check.caller;
    return check instanceof IndirectCheck && check.actor?.role === "callback" ? "callback" : check && "method";
  }

  /** The call's code starts or goes on. `ownCount` of the calls that are suspended on the object are part of it. */
  resume(self: object, ownCount = 0): void {
    this.foundValid = !this.takesOver && this.hasOthers(self, ownCount) && this.isValid(self, "entry");
  }

  /** Its code stops, for now or for good. */
  suspend(self: object, ownCount = 0): void {
    const isInvalid = this.hasOthers(self, ownCount) && !this.isValid(self, "exit");
    // One that closes the object in several steps has not yet had its chance to mend what it found.
    const answersForIt = this.foundValid || this.takesOver || (this.bits & CLOSES && ownCount > 0);
    if (isInvalid && answersForIt && this.bits & SKIP_EXIT) note(targetOf(self), "exempt", {});
    this.caller = undefined;
  }

  test(self: object): undefined {
    this.suspend(self);
  }

  /**
   * Whether it also excuses work that it finds half done. A callback or a suspended call may have no other way to end,
   * and no tag of its own to say so.
   */
  private get takesOver(): boolean {
    return !!(this.bits & CLOSES) && this.caller !== "method";
  }

  private hasOthers(self: object, ownCount: number): boolean {
    const target = targetOf(self);
    // A factory, like a method, answers for its helpers.
    return (
      this.caller !== undefined || suspendedCount(target) > ownCount || (!!(this.bits & CLOSES) && isUnfinished(target))
    );
  }

  private isValid(self: object, when: "entry" | "exit"): boolean {
    return isValid(this.checked, self, this.member, NO_ARGUMENTS, when);
  }
}
