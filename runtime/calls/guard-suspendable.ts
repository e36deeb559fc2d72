import type { Chain } from "../classes/chain.js";
import { ASYNC, GENERATOR } from "../protocol.js";
import { test } from "../report/failure.js";
import { report } from "../report/report.js";
import { gate } from "../settings.js";
import { hide } from "../values.js";
import type { Guard } from "./guard.js";
import { type Outcome, startRules } from "./outcome.js";
import { isPromise, oversee } from "./oversee.js";
import { IDLE, Span } from "./span.js";

/** Calls an async function or a generator that is not rewritten, with checks. Stacks start at the caller of `top`. */
export function callSuspendable(
  callee: Function,
  chain: Chain,
  self: object,
  args: unknown[],
  { member, bits, rules }: Guard,
  top: Function,
): unknown {
  let outcome: Outcome;
  let span = IDLE;
  const call = (): unknown => Reflect.apply(callee, self, args);

  const begin = (): void => {
    if (chain.last && !gate.quiet) span = new Span(chain, self, member, args, bits).start();
    span.opaque = !!(bits & ASYNC);
    report(test(span.entry(), self, member, args, "entry"), top);
    outcome = startRules(rules, self, member, args, [], top);
  };
  const end = (failed: boolean, value: unknown): void => {
    span.resume();
    try {
      if (!failed) outcome.judge(value)?.raise(self, member, args, "exit");
    } catch (error) {
      throw span.threw(error);
    }
    if (failed) span.threw(value);
    else span.end();
  };
  /** Runs a stretch of the function, up to its end or to where it is suspended. */
  const advance = (action: () => any, isEnd: (value: any) => [unknown] | undefined): unknown => {
    const settle = (failed: boolean, value: unknown): void => {
      const last = failed ? [value] : isEnd(value);
      if (last) end(failed, last[0]);
    };
    let result: unknown;
    try {
      span.resume();
      if (!outcome) begin();
      result = action();
    } catch (error) {
      if (!(bits & ASYNC)) throw span.threw(error);
      return (async () => Promise.reject(span.threw(error)))();
    }
    if (bits & ASYNC && isPromise(result)) oversee(result, true, settle);
    else settle(false, result);
    span.suspend();
    return result;
  };

  return bits & GENERATOR ? stepThrough(call() as Generator, advance) : advance(call, (value) => [value]);
}

/** Sends each step of a generator through `advance`, from the first `next()` until it is done. */
function stepThrough(
  generator: Generator,
  advance: (action: () => unknown, isEnd: (step: IteratorResult<unknown>) => [unknown] | undefined) => unknown,
): Generator {
  let started = false;
  let closed = false;
  for (const name of ["next", "return", "throw"] as const) {
    const step = generator[name];
    hide(generator, name, (value: never) => {
      const action = (): unknown => step.call(generator, value);
      // A generator that is closed before its first step never runs its body.
      closed ||= !started && name !== "next";
      started = true;
      if (closed) return action();
      return advance(action, (result) => {
        closed ||= !!result.done;
        return result.done ? [result.value] : undefined;
      });
    });
  }
  return generator;
}
