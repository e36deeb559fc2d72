import { ASSUMPTIONS } from "../../judge/assumptions.js";
import { shareCode } from "../../judge/group.js";
import type { Death } from "../../processes/child.js";
import { SMALL, largestNumberIn, lastCall, memberOf } from "../../program/program.js";
import { type Report, stepText } from "../../report/report.js";
import type { Tally } from "../../report/tally.js";
import type { SearchRequest } from "../protocol.js";
import { confirmDeath } from "./deaths.js";
import type { Launcher } from "./session.js";

/** A greater number may well make correct code slow, or make it fill the memory. */
const MODEST = 1000;

/** Makes a finding, a doubt or a note of a death, and changes `request` to avoid it. Says whether the search can go on. */
export async function afterDeath(
  launcher: Launcher,
  report: Report,
  request: SearchRequest,
  before: Tally,
  death: Death,
): Promise<boolean> {
  const { subject } = launcher.job;
  const { head, program, cause } = death;
  const step = lastCall(program.steps);
  if (!head || !step) {
    report.gaps.push(`The search ${cause} before it made a call.`);
    return false;
  }
  const calls = before.calls + head.calls + program.steps.filter(({ kind }) => kind === "call").length;
  report.tally = {
    ...report.tally,
    calls: Math.min(before.calls + request.calls, Math.max(report.tally.calls, calls)),
  };
  request.firstRun = head.run + 1;

  const [member, call] = [memberOf(step)!, stepText(subject, step)];
  const callable = step.kind === "call" ? subject.callables[step.callable] : undefined;
  // Work may rightly grow with a number. If the death has another cause, the search meets it again with smaller ones.
  const largest = request.wide || death.exitCode !== undefined ? 0 : largestNumberIn(program.steps);
  if (largest > MODEST && request.largest > MODEST) {
    report.notes.push(
      `${call} ${cause} after a number above ${MODEST}, so no more of those were tried. To try them, pass --wide.`,
    );
    request.largest = MODEST;
    return true;
  }
  if (largest > SMALL && request.hundreds) {
    report.notes.push(`${call} ${cause} after the number ${largest}, so fewer above ${SMALL} were tried.`);
    request.hundreds = false;
    return true;
  }
  if (!callable?.own) {
    report.gaps.push(`While an argument was being made, ${call} ${cause}. Give a maker for it with --setup.`);
    request.without.push(member);
    return !!callable && !callable.makes;
  }

  const earlier = report.findings.find((each) => each.kind === death.kind && shareCode(subject, each.member, member));
  const finding = earlier ? undefined : await confirmDeath(launcher, death);
  if (earlier) earlier.also.push(member);
  else if (finding) report.findings.push({ ...finding, foundAfter: report.tally.calls });
  else if (!launcher.signal.aborted && !report.doubts.some((doubt) => doubt.member === member)) {
    const example = { program, outcomes: [], usedClock: false, chance: [] };
    report.doubts.push({
      member,
      headline: `${call} once ${cause}`,
      details: [],
      example,
      assumption: ASSUMPTIONS.unrepeated,
    });
  }
  if (finding) report.notes = report.notes.filter((note) => !note.startsWith(call));
  if (earlier || finding) request.without.push(finding?.member ?? member);
  return true;
}
