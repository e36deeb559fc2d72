// Checks around a function whose body is not rewritten. They follow the same steps as those that are put in a body.
import { chainOf } from "../classes/registry.js";
import { ASYNC, GENERATOR, SKIP_ENTRY, SKIP_EXIT, HOLD } from "../protocol.js";
import { test } from "../report/failure.js";
import { report } from "../report/report.js";
import type { Rule } from "../rules/rule.js";
import { gate } from "../settings.js";
import { attempt, hide, parentOf } from "../values.js";
import { type Outcome, startRules } from "./outcome.js";
import { isPromise, oversee } from "./oversee.js";
import { IDLE, Span } from "./span.js";
import { threw } from "./threw.js";

export interface Guard {
  member: string;
  bits: number;
  rules: Rule[];
  /** Finds the function anew at each call, for an inherited one that a spy may replace. */
  find?: (() => Function) | undefined;
}

/** A proxy keeps the function's name, length, kind and properties. */
export function guard(original: Function, { member, bits, rules, find }: Guard): Function {
  bits |= suspension(original);

  function apply(target: Function, self: object, args: unknown[]): unknown {
    const chain = chainOf(self);
    let outcome: Outcome;
    let span = IDLE;
    const call = (): unknown => Reflect.apply(find?.() ?? target, self, args);

    const begin = (): void => {
      if (chain.last && !gate.quiet) span = new Span(chain, self, member, args, bits).start();
      span.opaque = !!(bits & ASYNC);
      report(test(span.entry(), self, member, args, "entry"), apply);
      outcome = startRules(rules, self, member, args, [], apply);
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

    if (bits & GENERATOR) return stepThrough(call() as Generator, advance);
    if (bits & ASYNC) return advance(call, (value) => [value]);

    const frame = chain.enter(self, (bits & HOLD) !== HOLD);
    try {
      if (bits & SKIP_ENTRY) frame.entry?.begin?.(self, member);
      else report(test(frame.entry, self, member, args, "entry"), apply);
      outcome = startRules(rules, self, member, args, [], apply);
      const result = outcome.keep(call());
      outcome.check()?.raise(self, member, args, "exit");
      return result;
    } catch (error) {
      throw bits & SKIP_EXIT ? error : threw(frame, error, member, args, apply);
    } finally {
      try {
        if (!(bits & SKIP_EXIT)) report(test(frame.exit, self, member, args, "exit"), apply);
      } finally {
        frame.self = undefined;
      }
    }
  }
  return new Proxy(original, { apply });
}

/** The bits that say how a function can be suspended. Compilers turn `async` into a call of one of these helpers. */
export function suspension(target: Function): number {
  const kind = String((parentOf(target) as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag]);
  const lowered = /^[^{]*\{\s*return \(?(0, )?[\w.]*_(_awaiter|_async|async_?to_?generator)\b/i.test(
    attempt(() => `${target}`) ?? "",
  );
  return (kind.startsWith("Async") || lowered ? ASYNC : 0) | (kind.includes("Generator") ? GENERATOR : 0);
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
