import type { Death } from "../processes/child.js";
import type { Launcher } from "../processes/session.js";
import { leavesOf } from "../program.js";
import type { SearchRequest, Tally } from "../protocol.js";
import { confirmDeath, lastCall, memberOf } from "./deaths.js";
import { type Report, callText } from "./finding.js";
import { shareCode } from "./group.js";

/** A greater number may well make correct code slow, or make it fill the memory. */
const MODEST = 1000;

/** Makes a finding or a note of a death, and changes `request` so as to avoid it. Says whether the search can go on. */
export async function afterDeath(
  launcher: Launcher,
  report: Report,
  request: SearchRequest,
  before: Tally,
  death: Death,
): Promise<boolean> {
  const { subject } = launcher.job;
  const { head, program, cause } = death;
  const step = lastCall(program);
  if (!head || !step) {
    report.notes.push(`The search ${cause} before it made a call.`);
    return false;
  }
  const calls = before.calls + head.calls + program.steps.filter(({ kind }) => kind === "call").length;
  report.tally = {
    ...report.tally,
    calls: Math.min(before.calls + request.calls, Math.max(report.tally.calls, calls)),
  };
  request.firstRun = head.run + 1;

  const member = memberOf(subject, step);
  const callable = step.kind === "call" ? subject.callables[step.callable] : undefined;
  const isHuge = program.steps.flatMap(leavesOf).some((leaf) => typeof leaf === "number" && leaf > MODEST);
  if (isHuge && !request.wide && request.largest > MODEST) {
    report.notes.push(
      `${callText(subject, member)} ${cause} after a number above ${MODEST}, so no more of those were tried. To try them, pass --wide.`,
    );
    request.largest = MODEST;
    return true;
  }
  if (!callable?.own) {
    report.notes.push(
      `While an argument was being made, ${callable?.makes?.name ?? member} ${cause}. Give a maker for it with --setup.`,
    );
    request.without.push(member);
    return !!callable && !callable.makes;
  }

  const earlier = report.findings.find((each) => each.kind === death.kind && shareCode(subject, each.member, member));
  const finding = earlier ? undefined : await confirmDeath(launcher, death);
  if (earlier) earlier.also.push(member);
  else if (finding) report.findings.push({ ...finding, foundAfter: report.tally.calls });
  else if (!launcher.signal.aborted)
    report.notes.push(`${callText(subject, member)} once ${cause}, but not again in a fresh process.`);
  if (earlier || finding) request.without.push(finding?.member ?? member);
  return true;
}
