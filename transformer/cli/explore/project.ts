import path from "node:path";
import type { Settings } from "../../explore/explore.js";
import { createModules } from "../../explore/subject/source/module.js";
import type { Sources } from "../../explore/subject/source/sources.js";
import { findUp } from "../../files/find-up.js";
import { type Options, fileFilter } from "../../options.js";
import { findFiles } from "../support/find-files.js";
import { compilerOption, findTsconfigs, sourcesOf } from "../support/tsconfig.js";

export interface ExploredProject extends Sources, Pick<Settings, "optionsFor"> {
  /** Whether a file's tsconfig has it import a TypeScript file by its own extension. */
  importsTypeScript(file: string): boolean;
}

/** The files as `list` chooses them. With no tsconfig and no path, those below the working directory. */
export function openProject(project: string | undefined, paths: string[]): ExploredProject {
  const configs = findTsconfigs(project);
  const chosen = findFiles(project, configs.length === 0 && paths.length === 0 ? ["."] : paths, "explore");
  const all = configs.length > 0 && paths.length > 0 ? findFiles(project, [], "explore") : chosen;
  const owners = new Map(configs.flatMap((config) => sourcesOf(config).map((file) => [file, config] as const)));
  const isSource = fileFilter({}, process.cwd());
  const optionsFor = (file: string): Options | undefined =>
    chosen.get(file) ?? all.get(file) ?? (isSource(file) && !owners.has(file) ? {} : undefined);
  return {
    chosen: [...chosen.keys()],
    named: paths.length > 0,
    others: [...all.keys()].filter((file) => !chosen.has(file)),
    modules: createModules((file) => optionsFor(file) ?? {}),
    optionsFor,
    configOf: (file) =>
      owners.get(file)?.file ??
      (project === undefined ? findUp(path.dirname(file), "tsconfig.json") : configs[0]!.file),
    importsTypeScript: (file) =>
      ["allowImportingTsExtensions", "rewriteRelativeImportExtensions"].some(
        (name) => owners.has(file) && compilerOption(owners.get(file)!, name),
      ),
  };
}
