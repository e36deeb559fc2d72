// What it means when a validator returns or throws something, whichever rule it serves.
import { ignore, isErrorObject, isThenable, orUndefined } from "../base/values.js";
import { ViolationError } from "../base/violation-error.js";
import { refusalIn } from "./schemas.js";

/** A mistake in a validator itself, as opposed to the object. */
const misuses = new WeakSet<object>();

export function misuseError(message: string): TypeError {
  const error = new TypeError(message);
  misuses.add(error);
  return error;
}

export const isMisuse = (error: unknown): boolean => misuses.has(error as object);

/** What is wrong with a validator that returns this, if it is something that no validator may return. */
export function misuseIn(result: unknown): string | undefined {
  if (typeof result === "function")
    return "returned a function. If it makes a validator, call it in the tag, as in within(0, 10)";
  if (!isThenable(result)) return undefined;
  result.then(undefined, ignore);
  return "returned a promise. A check cannot wait, so a validator or a schema must not be async";
}

/** If a result is a failure, what the report should give as its reason. */
export function failureIn(result: unknown, subject: unknown): { reason: unknown } | undefined {
  const refusal = refusalIn(result, subject);
  if (refusal) return { reason: refusal };
  // A string is a reason, unless it is the subject itself, which is what `parse` returns.
  const passes = result && (typeof result === "string" ? result === subject : !isErrorObject(result));
  return passes ? undefined : { reason: result };
}

/** Whether an error that came out of a validator says nothing about its subject, and must go on as it is. */
export function passesThrough(error: unknown): boolean {
  return error instanceof ViolationError || isMisuse(error) || isOutOfStack(error);
}

/** Whether the stack overflowed because the program had nearly used it up before the validator began. */
function isOutOfStack(error: unknown): boolean {
  const dive = (depth: number): number => depth && dive(depth - 1) + 1;
  const isOverflow = isErrorObject(error) && orUndefined(() => /call stack|recursion/.test(error.message));
  return !!isOverflow && !orUndefined(() => dive(2000));
}
