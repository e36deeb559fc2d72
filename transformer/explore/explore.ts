// Explores subjects side by side, one for each core. This is the file to read first.
import os from "node:os";
import type { Options } from "../options.js";
import { bundle } from "./subject/bundle/bundle.js";
import { type Budget, exploreSubject } from "./explore-subject.js";
import { dropRepeats } from "./findings/repeats.js";
import { type Report, emptyReport } from "./findings/finding.js";
import type { Skipped, Subject } from "./subject/model.js";
import { withFreshChild } from "./processes/session.js";
import { addInherited } from "./subject/source/inherited.js";
import { type Selection, membersLeftOut } from "./subject/selection.js";

export interface Settings extends Omit<Budget, "without">, Selection {
  setup: string | undefined;
  allowIo: boolean;
  configOf(file: string): string | undefined;
  /** The options with which to add checks to a file, if it is to have any. */
  optionsFor(file: string): Options | undefined;
  /** When it aborts, the searches end, and what they have found is still reported. */
  signal: AbortSignal;
  /** Told of a subject under way, and with no `calls` of one that has ended. */
  progress(subject: Subject, calls?: number, failing?: boolean): void;
}

/** Gives a report for each subject, in order, as soon as it is known. */
export async function* explore(subjects: (Subject | Skipped)[], settings: Settings): AsyncGenerator<Report> {
  const bundles = new Map<string, ReturnType<typeof bundle>>();
  const reports = inParallel(subjects, os.availableParallelism(), async (subject): Promise<Report> => {
    if ("skipped" in subject) return emptyReport(subject, subject.skipped);
    const { setup, allowIo, signal, optionsFor, seed, calls, seconds, wide } = settings;
    const files = [...new Set([setup ?? [], subject.file, subject.exports.map(({ file }) => file)].flat())];
    const key = files.join("\n");
    if (!signal.aborted && !bundles.has(key))
      bundles.set(key, bundle({ files, config: settings.configOf(subject.file), optionsFor }));
    // Ctrl-C also ends the bundler.
    const built = await bundles
      .get(key)
      ?.catch((error: unknown) => (signal.aborted ? undefined : Promise.reject(error)));
    if (!built || signal.aborted) return emptyReport(subject, "The command was interrupted before its turn.");
    if ("problem" in built) return emptyReport(subject, `Its module cannot be built: ${built.problem}`);

    const launcher = {
      job: { subject, code: built.code, files, setup, allowIo },
      signal,
      loadLimit: Math.min(Math.max(seconds, 5), 60),
    };
    if (subject.untypedParent)
      await withFreshChild(launcher, async ({ inherited }) => addInherited(subject, inherited));
    const budget = { seed, calls, seconds, wide, without: membersLeftOut(settings, subject) };
    settings.progress(subject, 0);
    const report = await exploreSubject(launcher, budget, (made, failing) => settings.progress(subject, made, failing));
    settings.progress(subject);
    return report;
  });
  const named = subjects.map(({ name }, index) => ({ name, report: reports[index]! }));
  for (const index of reports.keys()) yield dropRepeats(named, index);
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
