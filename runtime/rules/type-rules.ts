// A tagged interface or type alias, as a validator.
import { type Check, type FollowUp, type Spec, contractExport } from "../base/protocol.js";
import type { Call } from "../base/types.js";
import { ignore, isObject } from "../base/values.js";
import { reasonInType } from "../report/message.js";
import type { Breach } from "./follow-ups.js";

/** What an imported name stands for if its module has neither a value nor a contract of that name. */
export const NO_CONTRACT: unique symbol = Symbol();

export const NO_CONTRACT_PROBLEM =
  "leads to no contract at run time. Its module exports no value of that name, and no tagged type. A contract does not " +
  "pass through `export type { … } from`, a .d.ts file or a package that was built for production, nor is it there yet " +
  "in the middle of an import cycle. Import the name from the source file that has the tags";

/** What a name in a module's namespace stands for. A value wins over a type. */
export function findExport(module: Record<string, unknown>, name: string): unknown {
  // A test runner's mock of a module throws on reading a name that it lacks.
  const [value, holder] = [name, contractExport(name)].map((key) => (key in module ? module[key] : undefined));
  if (value !== undefined || (name in module && !holder)) return value;
  return (holder as (() => { type?: unknown } | undefined) | undefined)?.()?.type ?? NO_CONTRACT;
}

/** A validator's answer that is the failure of a type's own rule, and is to be reported as that. */
export class FromType {
  constructor(readonly followUp: FollowUp) {}
}

const ON_VALUE: Call = { member: "validate", args: [], when: "manual" };

export class TypeRules<Rule = unknown> {
  /** The objects that are being tested, since a value of a recursive type may lead back to itself. */
  private readonly testing = new Set<unknown>();

  constructor(
    readonly spec: Spec,
    readonly rules: Rule[],
    readonly invariants: Check | undefined,
  ) {}

  /** The validator for a class, whose own invariants these become. */
  forClass(skipsNull: boolean): Function {
    const { invariants } = this;
    if (!invariants) return ignore;
    return (subject: object, call: Call | undefined) => {
      const followUp = skipsNull && subject == null ? undefined : invariants.test(subject, call);
      return followUp && new FromType(followUp);
    };
  }

  /** The validator for an argument or a field. */
  forValue(skipsNull: boolean): Function {
    const { invariants, testing } = this;
    const mayRecur = this.spec.rules.some(({ mayBeType, subject }) => mayBeType && subject !== undefined);
    return (value: unknown) => {
      if (!invariants || (skipsNull && value == null) || (mayRecur && testing.has(value))) return undefined;
      if (mayRecur && isObject(value)) testing.add(value);
      try {
        const breach = invariants.test(value as object, ON_VALUE) as Breach | undefined;
        return breach && reasonInType(breach.facts);
      } finally {
        if (mayRecur) testing.delete(value);
      }
    };
  }
}
