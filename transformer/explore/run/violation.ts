// From what the runtime says of a broken rule to the plain facts of a trace.
import type { Detail, Violation } from "../program/trace.js";
import { isStale, isStub } from "./contracts.js";
import { describeThrown } from "./errors.js";
import { forEachHeld, isObject, stateOf } from "./objects.js";
import type { intercept } from "./runtime.js";

export type Raised = Parameters<NonNullable<Parameters<typeof intercept>[0]>>[0];

/** The call that a step is making. */
export interface Attempt {
  /** The name under which its own rules are reported. */
  member: string;
  target: unknown;
  args: unknown[];
  /** It is a constructor or a factory. */
  makes: boolean;
}

export function violationOf(raised: Raised, check: Violation["check"]): Violation {
  const { kind, when, className, member, validator } = raised;
  const violation: Violation = { kind, when, className, member, validator, check };
  if (isStub(raised.target)) violation.onStub = isStale(raised.target, validator) ? "stale" : "fair";
  if (when === "throw") violation.thrown = describeThrown(raised.thrown);
  return violation;
}

export function isOwnCheck({ member, target, args }: Raised, attempt: Attempt | undefined): boolean {
  if (!attempt) return false;
  // A call of the same member with other arguments is the subject's own, by recursion.
  const hasSameArguments = attempt.args.every((value, index) => value === undefined || Object.is(value, args[index]));
  if (member === attempt.member && (attempt.target ?? target) === target && hasSameArguments) return true;
  if (!attempt.makes || member !== "constructor") return false;
  // The rules of a private or a parent's constructor are those of whatever hands its arguments on.
  const given = [...attempt.args];
  for (const value of attempt.args) if (isObject(value)) forEachHeld(value, (held) => given.push(held));
  return Array.from(args).some((value) => given.includes(value));
}

function greatestIn(values: unknown[]): Violation["read"] {
  const sizes = values.flatMap(stateOf).flatMap((value) => (typeof value === "number" ? Math.abs(value) : []));
  // `Number.MAX_VALUE` stands for no limit, and has not come from a sum.
  return sizes.some((size) => size > Number.MAX_SAFE_INTEGER && size < Number.MAX_VALUE) ? "inexact" : undefined;
}

/** Whether a rule read a number that is too great to be exact. `validate` runs an object's invariants again. */
export function greatestRead(raised: Raised, validate: (object: object) => void): Violation["read"] {
  const { kind, target, values, args, returned, validator } = raised;
  const parts = values.filter((value) => value !== target);
  if (kind !== "invariant" || !isObject(target)) {
    const read = values.length > 0 ? parts : [returned, ...Array.from(args)];
    return greatestIn(read) ?? (kind === "postcondition" && read.includes(Infinity) ? "infinite" : undefined);
  }

  // A validator is a function, so its reads show only by watching the fields that have such a number.
  const read = [...parts];
  const restores: (() => void)[] = [];
  forEachHeld(target, (value, hop) => {
    if (!greatestIn([value])) return;
    const property = typeof hop === "string" ? Object.getOwnPropertyDescriptor(target, hop) : undefined;
    const watcher = { get: () => (read.push(value), value), set() {} };
    if (property && Reflect.defineProperty(target, hop as string, watcher))
      restores.push(() => Object.defineProperty(target, hop as string, property));
    // A field that cannot be watched counts as read, unless the rule is a condition that calls nothing.
    else if (values.length === 0 || /\bthis(\.#?\w+\(|[,)])/.test(validator)) read.push(value);
  });
  if (restores.length > 0) validate(target);
  for (const restore of restores) restore();
  return greatestIn(read);
}

/** The runtime's message is a headline, and then lines that each have a label or go on from the one above. */
export function reportIn(message: string): Violation["report"] {
  const [headline = "", ...parts] = message.split(/\n {2}(?=\w+: )/);
  const details = parts.map((part): Detail => {
    const colon = part.indexOf(":");
    const lines = part.slice(colon + 1).split("\n");
    return { label: part.slice(0, colon), lines: lines.map((line) => line.trimStart()) };
  });
  return { headline, details };
}
