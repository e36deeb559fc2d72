import { describeError, isDenial } from "../child/errors.js";
import type { Runner } from "../child/runner.js";
import type { Outcome } from "../program.js";
import type { MemberTally } from "../protocol.js";

/** Counts the step that `runner` has just run. */
export function count(member: MemberTally, { status }: Outcome, { excuse, thrown }: Runner): void {
  if (status === "skipped") return;
  member[status]++;
  if (status === "threw" && isDenial(thrown)) member.obstacle = { cause: "denied", detail: "" };
  if (member.completed > 0 || member.obstacle?.cause === "denied") return;
  if (excuse) member.obstacle = excuse;
  else if (status === "pending") member.obstacle = { cause: "pending", detail: "" };
  else if (status === "threw") member.obstacle = { cause: "threw", detail: describeError(thrown) };
}
