// Checks around a function whose body is not rewritten. They follow the same steps as those that are put in a body.
import { chainFor } from "../classes/registry.js";
import { ASYNC, GENERATOR, SKIP_ENTRY, SKIP_EXIT, HOLD } from "../protocol.js";
import { test } from "../report/failure.js";
import { report } from "../report/report.js";
import type { Rule } from "../rules/rule.js";
import { attempt, parentOf } from "../values.js";
import { callSuspendable } from "./guard-suspendable.js";
import { startRules } from "./outcome.js";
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
    const chain = chainFor(self, self?.constructor);
    const callee = find?.() ?? target;
    if (bits & (ASYNC | GENERATOR)) return callSuspendable(callee, chain, self, args, { member, bits, rules }, apply);

    const frame = chain.enter(self, (bits & HOLD) !== HOLD);
    try {
      if (bits & SKIP_ENTRY) frame.entry?.begin?.(self, member);
      else report(test(frame.entry, self, member, args, "entry"), apply);
      if (rules.length === 0) return Reflect.apply(callee, self, args);
      const outcome = startRules(rules, self, member, args, [], apply);
      const result = outcome.keep(Reflect.apply(callee, self, args));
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
