// Explores one subject: search, confirm what was found, and say what could not be done.
import { gapsIn, whySkipped } from "../../judge/gaps.js";
import { groupByBug } from "../../judge/group.js";
import { isMeantToWait } from "../../judge/overlap.js";
import { type Report, emptyReport } from "../../report/report.js";
import { notesOnStubs } from "../../report/stubs.js";
import type { Tally } from "../../report/tally.js";
import type { Candidate, SearchRequest } from "../protocol.js";
import { compare } from "../shrink/order.js";
import { confirmDoubts, confirmFinding, doubtIn } from "./confirm.js";
import type { Launcher } from "./session.js";
import { type Progress, supervise } from "./supervise.js";

export type Budget = Pick<SearchRequest, "seed" | "calls" | "seconds" | "wide" | "overlap" | "without">;

/** What is found goes into `report` at once, so that it outlasts an error in the explorer. */
export async function exploreSubject(
  launcher: Launcher,
  budget: Budget,
  report: Report,
  progress: Progress,
): Promise<void> {
  const { subject } = launcher.job;
  const first = { firstRun: 0, notedFrom: Infinity, largest: Number.MAX_SAFE_INTEGER, hundreds: true, reloads: false };
  const request: SearchRequest = { ...budget, ...first, without: [...budget.without] };
  const isReported = ({ failure: { member, violation } }: Candidate): boolean =>
    [...report.findings, ...report.doubts].some(
      (each) =>
        each.violation?.validator === violation?.validator &&
        (each.member === member || ("also" in each && each.also.includes(member))),
    );

  const unrepeated = await confirm(
    launcher,
    report,
    await supervise(launcher, request, report, progress),
    report.tally,
  );
  if (unrepeated.length > 0) {
    // State in a module outlives a run, so a failure may have needed steps that are not in its program.
    const second = emptyReport(subject);
    const reloading = { ...request, firstRun: 0, reloads: true, calls: budget.calls, seconds: budget.seconds / 2 };
    const more = await supervise(launcher, reloading, second, () => {});
    await confirm(
      launcher,
      report,
      more.filter((each) => !isReported(each)),
      second.tally,
    );
  }
  for (const each of unrepeated) if (!isReported(each)) report.doubts.push(doubtIn(subject, each, "unrepeated"));

  if (report.skipped) return;
  if (launcher.signal.aborted) return void report.gaps.push("The command was interrupted before its search ended.");
  if (report.findings.length === 0) report.skipped = whySkipped(subject, report.tally);
  if (report.skipped) return;
  const guilty = report.findings.flatMap(({ member, also }) => [member, ...also]);
  const { gaps, notes } = gapsIn(subject, report.tally, [...guilty, ...request.without], budget.overlap);
  report.gaps.push(...gaps);
  report.notes.push(...notes, ...notesOnStubs(subject, report.findings));
  if (report.tally.waitedForReal)
    (budget.overlap ? report.gaps : report.notes).push(
      "It waits for something real, such as a file, so nothing was made to overlap or fail. Give a fake with --setup.",
    );
}

/** Adds a finding or a doubt for each bug that a fresh process repeats, and gives the others. */
async function confirm(
  launcher: Launcher,
  report: Report,
  candidates: Candidate[],
  tally: Tally,
): Promise<Candidate[]> {
  const { subject } = launcher.job;
  // After Ctrl-C, what was found is still replayed.
  const unstoppable = { ...launcher, signal: new AbortController().signal };
  const groups = groupByBug(subject, candidates, tally, (one, other) => compare(subject, one.program, other.program));
  const [unrepeated, doubtful]: [Candidate[], Candidate[]] = [[], []];
  for (const group of groups) {
    const first = group[0]!;
    if (first.failure.doubt === "stall" && isMeantToWait(tally, first.failure.member)) continue;
    if (first.failure.doubt) (first.failure.doubt === "unrepeated" ? unrepeated : doubtful).push(first);
    else {
      const finding = await confirmFinding(unstoppable, group);
      if (finding) report.findings.push(finding);
      else unrepeated.push(first);
    }
  }
  report.doubts.push(...(await confirmDoubts(unstoppable, doubtful)));
  return unrepeated;
}
