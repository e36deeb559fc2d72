import { ASYNC, GENERATOR, type Slot } from "../base/protocol.js";
import { hide, isPromise } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import { frameNameOf } from "../calls/function-kind.js";
import { type Postconditions, startRules } from "../calls/postconditions.js";
import { checkWhenSettled } from "../calls/promises.js";
import { UNCHECKED_CALL, startSuspendable } from "../calls/suspendable-call.js";
import type { Tracker } from "../calls/tracker.js";
import type { Rule } from "../rules/rule.js";

/** What a wrapper checks. */
export interface Wrapping {
  member: string;
  slot?: Slot;
  bits: number;
  /** Its rules for calls. */
  rules: Rule[];
  /** The tracker of the class that has the wrapper, and the way to that of any other object. */
  tracker: Tracker;
  trackerFor(self: unknown, type: unknown): Tracker;
  /** Looks the function up anew at each call, for an inherited one that a spy may replace. */
  find?: (() => Function) | undefined;
}

/** Gives the function's result in an array if `value` ends it, and otherwise nothing. */
type EndTest = (value: any) => [unknown] | undefined;

/** Calls an async function or a generator that is not rewritten, with checks. Stacks start at the caller of `wrapper`. */
export function callSuspendable(
  callee: Function,
  self: object,
  args: unknown[],
  { member, bits, rules, tracker, trackerFor }: Wrapping,
  wrapper: Function,
): unknown {
  let postconditions: Postconditions | undefined;
  let call = UNCHECKED_CALL;

  const begin = (top: Function): Postconditions => {
    call = startSuspendable(trackerFor(self, tracker.checked.typeOf(self)), self, targetOf(self), member, args, bits);
    if (bits & ASYNC && call !== UNCHECKED_CALL) call.frameName = frameNameOf(callee);
    call.entry()?.test(self)?.raise(self, member, args, "entry", undefined, top);
    return startRules(rules, self, member, args, [], top).watching(self, call);
  };
  const end = (failed: boolean, value: unknown, top?: Function): void => {
    call.resume();
    try {
      if (failed) postconditions!.endWatch();
      else postconditions!.judge(value)?.raise(self, member, args, "exit", undefined, top);
    } catch (error) {
      throw call.threw(error, top);
    }
    if (failed) call.threw(value, top);
    else call.end(top);
  };
  /** Runs a stretch of the function, up to its end or to where it is suspended. */
  const advance = (action: () => unknown, isEnd: EndTest, top: Function): unknown => {
    const settle = (failed: boolean, value: unknown, caller?: Function): void => {
      const last = failed ? [value] : isEnd(value);
      if (last) end(failed, last[0], caller);
    };
    let result: unknown;
    try {
      call.resume();
      postconditions ??= begin(top);
      result = action();
    } catch (error) {
      postconditions?.endWatch();
      if (!(bits & ASYNC)) throw call.threw(error, top);
      return (async () => Promise.reject(call.threw(error)))();
    }
    if (bits & ASYNC && isPromise(result)) checkWhenSettled(result, true, settle);
    else settle(false, result, top);
    call.suspend();
    return result;
  };

  const invoke = (): unknown => Reflect.apply(callee, self, args);
  return bits & GENERATOR ? stepThrough(invoke() as Generator, advance) : advance(invoke, (value) => [value], wrapper);
}

/** Sends each step of a generator through `advance`, from the first `next()` until it is done. */
function stepThrough(
  generator: Generator,
  advance: (action: () => unknown, isEnd: EndTest, top: Function) => unknown,
): Generator {
  let started = false;
  let closed = false;
  const isEnd: EndTest = ({ done, value }: IteratorResult<unknown>) => {
    closed ||= !!done;
    return done ? [value] : undefined;
  };
  for (const name of ["next", "return", "throw"] as const) {
    const step = generator[name];
    hide(generator, name, function checkedStep(value: never): unknown {
      const action = (): unknown => step.call(generator, value);
      // A generator that is closed before its first step never runs its body.
      closed ||= !started && name !== "next";
      started = true;
      return closed ? action() : advance(action, isEnd, checkedStep);
    });
  }
  return generator;
}
