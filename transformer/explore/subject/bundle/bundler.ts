// Gives each subject its code. Subjects that import much the same, as those behind one barrel do, share one build.
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { memoize } from "../memoize.js";
import type { Subject } from "../model.js";
import type { Workspace } from "../workspace.js";
import { type Build, type Failed, createBuild } from "./build.js";
import { type Footprint, footprintOf, groupAlike, merge } from "./footprint.js";
import { createImportOrder } from "./import-order.js";
import type { Instrument } from "./load.js";

export interface BundleSettings extends Workspace {
  setup: string | undefined;
  instrument?: Instrument;
  signal: AbortSignal;
}

/**
 * `code` is an ES module with two exports:
 * - `modules` has a function that imports each file, by its path. Of the files in a subject's `exports`, any but its
 *   own is left out if it cannot be built.
 * - `schema(file, source)` gives the value of one of its `schemas`, once that file has been imported.
 *
 * `importFirst` is a file without which the subject's own cannot be imported. `modules` sees to that by itself.
 */
export type Bundle = { code: string; importFirst: string | undefined } | Failed;

/** The bundle is `undefined` if the command was interrupted. */
export function createBundler(
  subjects: Subject[],
  settings: BundleSettings,
): (subject: Subject) => Promise<Bundle | undefined> {
  const { signal, configOf } = settings;
  const plans = new Map<string | undefined, Promise<Plan>>();
  const interrupted = once(signal, "abort").then(() => undefined);
  const bundleOf = async (subject: Subject): Promise<Bundle> => {
    const config = configOf(subject.file);
    if (!plans.has(config))
      plans.set(
        config,
        plan(
          subjects.filter(({ file }) => configOf(file) === config),
          config,
          settings,
        ),
      );
    return (await plans.get(config)!)(subject);
  };
  return async (subject) => {
    if (signal.aborted) return undefined;
    try {
      return await Promise.race([bundleOf(subject), interrupted]);
    } catch (error) {
      // Ctrl-C also ends esbuild's process, and the news of that can come before the signal does.
      await Promise.race([interrupted, setTimeout(500)]);
      if (signal.aborted) return undefined;
      throw error;
    }
  };
}

type Plan = (subject: Subject) => Promise<Bundle>;

async function plan(subjects: Subject[], config: string | undefined, settings: BundleSettings): Promise<Plan> {
  const hidden = subjects.flatMap(({ contracts, exports }) =>
    contracts.flatMap(({ name, module, exported }) => (exported ? [] : { name, file: exports[module]!.file })),
  );
  const build = createBuild({ ...settings, config, hidden, schemas: subjects.flatMap(({ schemas }) => schemas) });
  const needed = ({ file }: Subject): string[] => [settings.setup ?? [], file].flat();
  const wanted = (subject: Subject): string[] => [...needed(subject), ...subject.exports.map(({ file }) => file)];
  const surveyed = await survey(build, [...new Set(subjects.flatMap(wanted))]);

  const footprints = new Map<Subject, Footprint>();
  const failures = new Map<Subject, Failed>();
  for (const subject of subjects) {
    const failure = needed(subject)
      .map((file) => surveyed.get(file)!)
      .find((each) => "problem" in each);
    const parts = wanted(subject).map((file) => surveyed.get(file)!);
    if (failure) failures.set(subject, failure);
    else footprints.set(subject, merge(parts.flatMap((part) => ("problem" in part ? [] : part))));
  }
  const groups = groupAlike(footprints);
  const firsts = new Map(
    [...footprints.keys()].map(({ file }) => [file, (surveyed.get(file) as Surveyed).importFirst()]),
  );
  return async (subject) => {
    const built = failures.get(subject) ?? (await build([...groups.get(subject)!.entries], (file) => firsts.get(file)));
    return "problem" in built ? built : { code: built.code, importFirst: firsts.get(subject.file) };
  };
}

interface Surveyed extends Footprint {
  importFirst(): string | undefined;
}

/** What each file brings with it, or why it cannot be built. A failed build is halved until the culprits stand alone. */
async function survey(build: Build, files: string[]): Promise<Map<string, Surveyed | Failed>> {
  const built = await build(files);
  if (!("problem" in built)) {
    const firstFor = memoize(createImportOrder(built.graph));
    return new Map(
      files.map((file) => [file, { ...footprintOf(built.graph, file), importFirst: () => firstFor(file) }]),
    );
  }
  if (files.length === 1) return new Map([[files[0]!, built]]);
  const middle = files.length >> 1;
  return new Map([...(await survey(build, files.slice(0, middle))), ...(await survey(build, files.slice(middle)))]);
}
