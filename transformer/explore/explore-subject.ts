// Explores one subject: search, confirm what was found, and say what could not be done.
import { type Report, callText, emptyReport } from "./findings/finding.js";
import { groupByBug } from "./findings/group.js";
import { memberNotes, whySkipped } from "./findings/notes.js";
import { confirmViolation } from "./findings/violations.js";
import type { Launcher } from "./processes/session.js";
import type { Candidate, SearchRequest, Tally, Violation } from "./protocol.js";
import { type Progress, supervise } from "./supervise.js";

export type Budget = Pick<SearchRequest, "seed" | "calls" | "seconds" | "wide" | "without">;

export async function exploreSubject(launcher: Launcher, budget: Budget, progress: Progress): Promise<Report> {
  const { subject } = launcher.job;
  const report = { ...emptyReport(subject), subject };
  const first = { firstRun: 0, notedFrom: Infinity, largest: Number.MAX_SAFE_INTEGER, reloads: false };
  const request: SearchRequest = { ...budget, ...first, without: [...budget.without] };
  const guilty = (): string[] => report.findings.flatMap(({ member, also }) => [member, ...also]);

  const candidates = await supervise(launcher, request, report, progress);
  const unconfirmed = await confirm(launcher, report, candidates, report.tally);
  if (unconfirmed.length > 0) {
    // State in a module outlives a run, so a failure may have needed steps that are not in its program.
    const second = emptyReport(subject);
    const reloading = { ...request, firstRun: 0, reloads: true, calls: budget.calls, seconds: budget.seconds / 2 };
    const more = await supervise(launcher, reloading, second, () => {});
    await confirm(
      launcher,
      report,
      more.filter(({ shrunk }) => !guilty().includes(shrunk.violation!.through)),
      second.tally,
    );
  }
  for (const { through, validator } of unconfirmed.filter((violation) => !guilty().includes(violation.through)))
    report.notes.push(
      `${callText(subject, through)} broke ${validator}, but not again in a fresh process. It may depend on chance, or on state that outlives an object.`,
    );

  if (launcher.signal.aborted || report.skipped) return report;
  if (report.findings.length === 0) report.skipped = whySkipped(subject, report.tally);
  if (!report.skipped) report.notes.push(...memberNotes(subject, report.tally, [...guilty(), ...request.without]));
  return report;
}

/** Adds a finding for each bug that a fresh process repeats, and gives the others. */
async function confirm(
  launcher: Launcher,
  report: Report,
  candidates: Candidate[],
  tally: Tally,
): Promise<Violation[]> {
  // After Ctrl-C, what was found is still replayed.
  const unstoppable = { ...launcher, signal: new AbortController().signal };
  const unconfirmed: Violation[] = [];
  for (const group of groupByBug(launcher.job.subject, candidates, tally)) {
    const finding = await confirmViolation(unstoppable, group);
    if (finding) report.findings.push(finding);
    else unconfirmed.push(group[0]!.shrunk.violation!);
  }
  return unconfirmed;
}
