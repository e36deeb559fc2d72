import type { Args, CallRules, FollowUp, RuleSpec, Saved } from "../base/protocol.js";
import { isObject, isPromise, isThenable } from "../base/values.js";
import { ViolationError } from "../base/violation-error.js";
import { targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import { classOf } from "../classes/registry.js";
import type { Breach } from "../rules/follow-ups.js";
import type { Rule } from "../rules/rule.js";
import { Watch, countCall, withWatches } from "./overlap.js";
import { type SettledCheck, checkWhenSettled, relay } from "./promises.js";
import { SharedExit } from "./shared-exit.js";
import type { SuspendableCall } from "./suspendable-call.js";
import { trackerOf } from "./tracker.js";

/** What the entry half of a postcondition returned: nothing if it was skipped, and a closure in version 1 of the protocol. */
export type Pending = Saved | ((result: unknown) => FollowUp | undefined) | undefined;

/** Stands for the result of a function that has not returned, or that threw. */
export const NO_RESULT: unique symbol = Symbol();

/** The postconditions of one call. Built code does without this object unless it inherits rules or returns a promise. */
export class Postconditions {
  private watch: Watch | undefined = undefined;

  constructor(private pending: Pending[]) {}

  /**
   * Starts to watch for other calls on `self`, if a postcondition reads it. `call` is that of an async method or a
   * generator. There is none for a method that returns a promise, nor for what is no method of a checked object.
   */
  watching(self: unknown, call?: SuspendableCall): this {
    if (!isObject(self) || !this.pending.some(readsThis)) return this;
    const [target, tracker] = [targetOf(self), trackerOf(classOf(self))];
    if (tracker.isNeeded) tracker.startCounting();
    else countCall(target);
    const watch = (this.watch = new Watch(target, !call?.isFollowed));
    const exit = tracker.find(target)?.exit;
    if (call) call.own(watch);
    else if (exit instanceof SharedExit) exit.watches = withWatches(exit.watches ?? [], [watch]);
    return this;
  }

  /** Checks the result, if there is one. For a promise, the follow-up checks what it settles with. */
  checkResult(result: unknown): FollowUp | undefined {
    if (result === NO_RESULT || this.pending.length === 0) return this.endWatch();
    if (!isPromise(result)) return this.judge(result);
    return {
      raise: (self, member, args) =>
        checkWhenSettled(result, false, (this.watch ? this : this.watching(self)).whenSettled(self, member, args)),
    };
  }

  /** Whether an async function has to `relayResult` its result, because that is still to be awaited. */
  waitsFor(result: unknown): boolean {
    return this.pending.length > 0 && isThenable(result);
  }

  /** What an async function returns in place of a thenable. */
  relayResult(self: unknown, member: string, args: Args, source: unknown): unknown {
    return relay(source, this.whenSettled(self, member, args));
  }

  private whenSettled(self: unknown, member: string, args: Args): SettledCheck {
    return (failed, value) => {
      if (failed) this.threw(value, self, member, args);
      else this.judge(value)?.raise(self, member, args, "exit");
    };
  }

  /** Runs the postconditions for a throw, and gives the error back unless there is a violation to throw. */
  threw(thrown: unknown, self: unknown, member: string, args: Args, top: Function = this.threw): unknown {
    this.endWatch();
    if (!(thrown instanceof ViolationError))
      this.judge(thrown, true)?.add({ thrown }).raise(self, member, args, "throw", undefined, top);
    return thrown;
  }

  /** The first postcondition that `result` fails. With `isError`, that is what the call threw. */
  judge(result: unknown, isError = false): Breach | undefined {
    this.endWatch();
    for (const saved of this.pending) {
      if (isError !== !!specOf(saved)?.onThrow) continue;
      const breach = typeof saved === "function" ? saved(result) : saved?.["its rule"].after(saved, result);
      if (breach) return breach as Breach;
    }
    return undefined;
  }

  private endWatch(): undefined {
    if (this.watch?.end()) this.pending = this.pending.filter((saved) => !readsThis(saved));
    this.watch = undefined;
  }
}

const specOf = (saved: Pending): RuleSpec | undefined =>
  typeof saved === "object" ? saved["its rule"].spec : undefined;

const readsThis = (saved: Pending): boolean => !!specOf(saved)?.readsThis;

/** Runs rules for calls from outside the body that they were written for, and adds their postconditions to `own`. */
export function startRules(
  rules: Rule[],
  self: unknown,
  member: string,
  args: Args,
  own: Pending[],
  top: Function,
): Postconditions {
  return new Postconditions(rules.length > 0 ? runEntry(rules, self, member, args, top).concat(own) : own);
}

/** The rules that a method inherits, if it has any. Where they are all those of one type, that has them written out. */
export function callRulesOf(checked: CheckedClass, member: string): CallRules | undefined {
  const rules = checked.inheritedRules(member);
  if (rules.length === 0) return undefined;
  const { owner } = rules[0]!;
  const isWhole =
    rules.every((rule) => rule.owner === owner) &&
    rules.length === owner.rules.filter((rule) => rule.member === member).length;
  const written = isWhole ? owner.calls?.find(([key]) => key === member)?.[1] : undefined;
  function before(this: unknown, ...args: unknown[]): Pending[] {
    return runEntry(rules, this, member, args, before);
  }
  return written ?? { before, after: (saved, result) => new Postconditions(saved).judge(result) };
}

function runEntry(rules: Rule[], self: unknown, member: string, args: Args, top: Function): Pending[] {
  const pending: Pending[] = [];
  for (const rule of rules) {
    const answer: unknown = rule.run(self, args);
    if (rule.spec.kind === "postcondition") pending.push(answer as Pending);
    else (answer as Breach | undefined)?.raise(self, member, args, "entry", undefined, top);
  }
  return pending;
}
