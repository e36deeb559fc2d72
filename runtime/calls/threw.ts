import type { Args } from "../protocol.js";
import { test } from "../report/failure.js";
import { report } from "../report/report.js";
import { ViolationError } from "../report/violation-error.js";
import type { Frame } from "./frame.js";

/** Checks the object after its method threw, and gives the error back unless there is a violation to throw. */
export function threw(frame: Frame, error: unknown, member: string, args: Args, top: Function = threw): unknown {
  const check = frame.exit;
  if (!check) return error;
  frame.divert(undefined);
  if (!(error instanceof ViolationError)) {
    const failure = test(check, frame.self!, member, args, "throw");
    report(failure && Object.assign(failure, { thrown: error }), top);
  }
  return error;
}
