import path from "node:path";
import { ourEntry, readSettings } from "../compiler/settings.js";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { type Options, fileFilter } from "../options/options.js";
import { compilerOption, findTsconfigs, sourcesBelow, sourcesOf } from "../files/tsconfig.js";

/** The files below `paths`, or with none those of the tsconfig, each with the options of its project. */
export function findFiles(project: string | undefined, paths: string[], command = "list"): Map<string, Options> {
  const configs = findTsconfigs(project);
  if (configs.length === 0 && paths.length === 0) {
    const help = `Name one with -p, or name the folders to read, as in "validated-by ${command} src".`;
    throw new DiagnosticError([diagnose(topOf(process.cwd()), "noProject", help)]);
  }
  const owners = new Map<string, Options | undefined>();
  for (const config of configs) {
    const entry = ourEntry(compilerOption(config, "plugins"));
    const { options, accepts, problems } = readSettings(entry, path.dirname(config.file), [...config.chain.keys()]);
    if (problems.length > 0) throw new DiagnosticError(problems);
    for (const file of sourcesOf(config)) owners.set(file, accepts(file) ? options : undefined);
  }
  const named = paths.flatMap((each) => sourcesBelow(path.resolve(each))).filter(fileFilter({}, process.cwd()));
  return new Map(
    (paths.length > 0 ? named : [...owners.keys()]).flatMap((file): [string, Options][] => {
      const options = owners.has(file) ? owners.get(file) : {};
      return options ? [[file, options]] : [];
    }),
  );
}
