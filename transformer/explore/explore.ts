// Explores subjects side by side, one for each core. This is the file to read first.
//
// A search draws a _program_ (program/, values/), runs it in a child process to get a _trace_ (run/, processes/), and
// has that judged (judge/). What fails is shrunk, replayed in a fresh process, and becomes part of a _report_ (report/).
import os from "node:os";
import { coverageOf } from "./judge/gaps.js";
import { withoutRepeats } from "./judge/repeats.js";
import { type Report, emptyReport } from "./report/report.js";
import { createInstrumenter } from "./run/instrument.js";
import { withFreshChild } from "./search/supervise/session.js";
import { type Budget, exploreSubject } from "./search/supervise/subject.js";
import { createBundler } from "./subject/bundle/bundler.js";
import type { Skipped, Subject } from "./subject/model.js";
import { type Selection, membersLeftOut } from "./subject/selection.js";
import { addInherited } from "./subject/source/inherited.js";
import type { Workspace } from "./subject/workspace.js";

export interface Settings extends Omit<Budget, "without">, Selection, Workspace {
  setup: string | undefined;
  allowIo: boolean;
  /** When it aborts, the searches end, and what they have found is still reported. */
  signal: AbortSignal;
  /** Told of a subject under way, and with no `calls` of one that has ended. */
  progress(subject: Subject, calls?: number, failing?: boolean): void;
}

/** Gives a report for each subject, in order, as soon as it is known. */
export async function* explore(all: (Subject | Skipped)[], settings: Settings): AsyncGenerator<Report> {
  const { setup, allowIo, signal, seed, calls, seconds, wide, overlap, progress } = settings;
  const subjects = all.filter((each): each is Subject => !("skipped" in each));
  const { branches, instrument } = createInstrumenter(subjects.flatMap(({ spans }) => spans));
  const bundleOf = createBundler(subjects, { ...settings, instrument });

  const fillIn = async (subject: Subject, report: Report): Promise<void> => {
    const built = await bundleOf(subject);
    if (!built || signal.aborted) return void (report.skipped = "The command was interrupted before its turn.");
    if ("problem" in built) return void (report.skipped = `Its module cannot be built: ${built.problem}`);
    report.importFirst = built.importFirst;
    const job = { subject, code: built.code, setup, allowIo, branches: branches.length };
    const launcher = { job, signal, loadLimit: Math.min(Math.max(seconds, 5), 60) };
    if (subject.untypedParent) await withFreshChild(launcher, async (child) => addInherited(subject, child.inherited));
    const budget = { seed, calls, seconds, wide, overlap, without: membersLeftOut(settings, subject) };
    progress(subject, 0);
    await exploreSubject(launcher, budget, report, (made, failing) => progress(subject, made, failing));
    if (!report.skipped) report.coverage = coverageOf(subject, branches, report.tally);
  };
  const reports = inParallel(all, os.availableParallelism(), async (subject): Promise<Report> => {
    if ("skipped" in subject) return emptyReport(subject, subject.skipped);
    const report: Report = { ...emptyReport(subject), subject };
    // An error of the explorer's own ends only this subject, and is told with its stack.
    await fillIn(subject, report).catch((error: unknown) => (report.ownError = `${(error as Error).stack ?? error}`));
    progress(subject);
    return report;
  });
  const named = all.map(({ name }, index) => ({ name, report: reports[index]! }));
  for (const index of reports.keys()) yield withoutRepeats(named, index);
}

/** Starts `work` on each item in order, with at most `width` under way. */
function inParallel<Item, Result>(
  items: Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result>[] {
  const waiting: (() => void)[] = [];
  return items.map(async (item, index) => {
    await (index >= width && new Promise<void>((resolve) => waiting.push(resolve)));
    try {
      return await work(item);
    } finally {
      waiting.shift()?.();
    }
  });
}
