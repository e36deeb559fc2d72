import { suspendedCalls } from "../calls/suspended.js";
import type { Chain } from "../classes/chain.js";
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

/**
 * Whether the call is in truth nested, in a constructor or a resumed async method that is not rewritten. Only the
 * stack shows that, and it is slow to read, so it is asked only after a check has failed.
 */
function isUnseenCall({ self, member, when }: Failure, chain: Chain): boolean {
  if (when === "manual" || member === "constructor") return false;
  const names = suspendedCalls(self as object).flatMap((call) => (call.opaque ? call.member : []));
  const type = chain.first.type as Function;
  if (!chain.site || chain.sites.some(({ spec }) => spec.decorated)) names.push(`new ${type.name || "<anonymous>"}`);
  if (names.length === 0) return false;

  const errors = Error as { stackTraceLimit?: number | undefined };
  const limit = errors.stackTraceLimit;
  Reflect.set(errors, "stackTraceLimit", 200);
  const stack = String(new Error().stack);
  Reflect.set(errors, "stackTraceLimit", limit);
  // V8 writes "at new Shape (" and "at Store.load (", and other engines "Shape@" and "load@".
  return names.some((name) =>
    stack.split("\n").some((line) => {
      if (/^\s*at async /.test(line)) return false;
      return (
        line.includes(`.${name} (`) || line.includes(`at ${name} (`) || line.startsWith(`${name.split(" ").pop()}@`)
      );
    }),
  );
}
