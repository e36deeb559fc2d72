// What a violation means for the step during which it happened.
import type { intercept } from "../../../runtime/generated.js";
import type { Callable } from "../subject/model.js";
import type { Obstacle } from "../protocol.js";
import { isDenial } from "./errors.js";

export type Failure = Parameters<NonNullable<Parameters<typeof intercept>[0]>>[0];

/** The call that a step is making. */
export interface Attempt {
  callable: Callable;
  /** The name under which its own rules are reported. */
  member: string;
  target: unknown;
  args: unknown[];
}

/** A violation that is no finding. One that `spoils` the run may have left an object half changed. */
export interface Excuse extends Obstacle {
  spoils: boolean;
}

/** Gives `undefined` for a finding. A step that only lets time pass has no `attempt`. */
export function excuseFor(failure: Failure, attempt: Attempt | undefined): Excuse | undefined {
  const { kind, when, member, validator: detail, target, thrown } = failure;
  const isOutermost = !!attempt && member === attempt.member && (attempt.target ?? target) === target;
  const makes = attempt?.callable.makes;

  if (kind === "arguments" || kind === "precondition") {
    if (isOutermost && hasSameArguments(failure.args, attempt.args)) return { cause: "rule", detail, spoils: false };
    // The rules of a private or a parent's constructor are those of whatever hands its arguments on.
    if (makes && member === "constructor" && isHandedOn(failure.args, attempt.args))
      return { cause: "rule", detail, spoils: false };
  }
  // The object was broken before this call, from outside, so no call is to blame.
  if (kind === "invariant" && (when === "entry" || when === "manual"))
    return { cause: "invalid", detail, spoils: !isOutermost && !makes };
  if (attempt && !attempt.callable.own) return { cause: "broke", detail, spoils: !makes };
  if (when !== "throw") return undefined;
  if (isDenial(thrown)) return { cause: "denied", detail, spoils: true };
  const isGuess = attempt?.callable.parameters.some(
    ({ shape }, index) => shape.kind === "any" && index < attempt.args.length,
  );
  return isGuess && thrown instanceof TypeError ? { cause: "threw", detail: `${thrown}`, spoils: true } : undefined;
}

/** A call of the same member with other arguments is the subject's own, by recursion. */
function hasSameArguments(seen: ArrayLike<unknown>, given: unknown[]): boolean {
  return given.every((value, index) => value === undefined || Object.is(value, seen[index]));
}

function isHandedOn(seen: ArrayLike<unknown>, given: unknown[]): boolean {
  const known = given.flatMap((value) =>
    typeof value === "object" && value ? [value, ...Object.values(value)] : [value],
  );
  return Array.from(seen).some((value) => known.includes(value));
}
