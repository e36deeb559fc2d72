import { isUnseenCall } from "../calls/unseen.js";
import { chainAt, chainOf, knownChain } from "../classes/registry.js";
import { gate, settings } from "../settings.js";
import { attempt, hide } from "../values.js";
import { broken, reports } from "./breakages.js";
import { isError } from "./contents.js";
import type { Failure } from "./failure.js";
import { message } from "./message.js";
import { ViolationError } from "./violation-error.js";

/** Throws or logs a failure, if there is one. The stack starts at the caller of `top`. */
export function report(failure: Failure | undefined, top: Function): void {
  if (!failure || gate.quiet) return;
  const { rule, member, when, result } = failure;
  const { kind, text: validator } = rule.spec;
  const self = failure.self as object;
  const onClass = rule.spec.static || (member === "constructor" && typeof self === "function" && kind !== "invariant");
  const chain = attempt(() => (onClass ? chainAt((self as Function).prototype) : chainOf(self)));
  const ours = !!chain?.sites.includes(rule.site);
  const { onViolation } = settings;

  const earlier = kind === "invariant" ? broken.get(self) : undefined;
  if (kind === "invariant") {
    if (!ours || knownChain(self) || isUnseenCall(failure, chain!) || (onViolation && earlier?.logged)) return;
    broken.set(self, { member, count: ++reports.count, logged: !!onViolation });
  }

  const className = (ours ? chain : rule.site.first?.chain)?.name;
  const brokenBy = earlier && earlier.count > (failure.since ?? Infinity) ? earlier.member : undefined;
  const target = member === "constructor" && onClass ? undefined : self;
  const error = new ViolationError(
    message(failure, { className, chain, target, brokenBy }),
    failure.validatorThrew || isError(result) ? { cause: result } : undefined,
  );
  Object.assign(error, { kind, when, className, member, validator }, when === "throw" && { thrown: failure.thrown });
  hide(error, "target", target);
  hide(error, "args", Array.from(failure.args));
  (Error as { captureStackTrace?(error: Error, top: Function): void }).captureStackTrace?.(error, top);
  if (isError(result)) attempt(() => trimCause(result, error));
  if (!onViolation) throw error;

  // The handler may well call the broken object, to print it.
  gate.quiet = true;
  try {
    onViolation(error);
  } finally {
    gate.quiet = false;
  }
}

/** Node hides the frames that an error shares with its cause, and the guilty line is among them. */
function trimCause(cause: Error, error: Error): void {
  // The method's own frame differs in its column.
  const shared = cause.stack!.indexOf(/\n +at .*:(?=\d+\)?$)/m.exec(error.stack!)![0]);
  if (shared > 0) cause.stack = cause.stack!.slice(0, shared);
}
