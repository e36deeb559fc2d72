import { settings, whilePaused } from "../base/settings.js";
import { untracked } from "../base/untracked.js";
import { hide, isErrorObject, orUndefined } from "../base/values.js";
import { ViolationError } from "../base/violation-error.js";
import type { Failure } from "./failure.js";
import { isRepeat } from "./log.js";
import { message } from "./message.js";

/** The fields of a violation that cost nothing to make. */
export type Unworded = Pick<
  ViolationError,
  "kind" | "when" | "className" | "member" | "validator" | "target" | "args" | "thrown"
> &
  Pick<Failure, "values" | "returned">;

let interceptor: ((violation: Unworded) => void) | undefined;

/**
 * Has `handler` see each violation before it is put into words. What the handler throws takes the violation's place,
 * which spares a tool that expects thousands of them the cost of their messages.
 */
export function intercept(handler: typeof interceptor): void {
  interceptor = handler;
}

/** Throws a failure as a `ViolationError`, or gives that to `onViolation`. Its stack starts at the caller of `top`. */
export function report(failure: Failure, top: Function): void {
  const { rule, when, className, member, target, args, result } = failure;
  const fields = { kind: rule.kind, when, className, member, validator: rule.text };
  interceptor?.({
    ...fields,
    target,
    args,
    thrown: failure.thrown,
    values: failure.values,
    returned: failure.returned,
  });
  if (isRepeat(failure)) return;

  const error = new ViolationError(
    untracked(() => message(failure)),
    failure.validatorThrew || isErrorObject(result) ? { cause: result } : undefined,
  );
  Object.assign(error, fields, when === "throw" && { thrown: failure.thrown });
  hide(error, "target", target);
  hide(error, "args", args);
  (Error as { captureStackTrace?(error: Error, top: Function): void }).captureStackTrace?.(error, top);
  if (isErrorObject(result)) orUndefined(() => trimCause(result, error));

  const { onViolation } = settings;
  // The handler may well call the broken object, to print it.
  if (onViolation) return whilePaused(() => untracked(() => onViolation(error)));
  if (failure.inBackground) console.error(error);
  throw error;
}

/** When it prints an error, Node hides the stack lines that it shares with its cause, and the guilty line is one. */
function trimCause(cause: Error, error: Error): void {
  // The method's own line differs in its column.
  const shared = cause.stack!.indexOf(/\n +at .*:(?=\d+\)?$)/m.exec(error.stack!)![0]);
  if (shared > 0) cause.stack = cause.stack!.slice(0, shared);
}
