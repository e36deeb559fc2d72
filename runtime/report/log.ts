// The two handlers that `VALIDATED_BY_LOG` sets.
import { settings } from "../base/settings.js";
import type { ViolationError } from "../base/violation-error.js";
import type { Failure } from "./failure.js";

export const log = (error: ViolationError): void => console.error(error.stack);

/** The same, but `isRepeat` keeps from it what it has printed before. */
export const logOnce = (error: ViolationError): void => log(error);

const printed = new Set<string>();

/** Whether `logOnce` is the handler, and has had a failure of this class, member, rule and moment. */
export function isRepeat({ className, member, rule, when }: Failure): boolean {
  if (settings.onViolation !== logOnce) return false;
  // Two rules can have one text, as `min(0)` on two fields has.
  const key = JSON.stringify([className, member, rule.at, rule.text, when]);
  return printed.size === printed.add(key).size;
}
