import fs from "node:fs";
import path from "node:path";
import type { Files } from "../../explore/subject/source/sources.js";
import type { Compilation, Workspace } from "../../explore/subject/workspace.js";
import { findUp } from "../../files/find-up.js";
import { type Options, fileFilter } from "../../options/options.js";
import { findFiles } from "../find-files.js";
import { findConfig, type Tsconfig, compilerOption, findTsconfigs, sourcesOf } from "../../files/tsconfig.js";

export interface ExploredProject extends Files, Workspace {
  /** Whether a file's tsconfig has it import a TypeScript file by its own extension. */
  importsTypeScript(file: string): boolean;
}

/** The bundler knows each file by its real path, so all else must too. */
const real = (file: string): string => (fs.existsSync(file) ? fs.realpathSync(file) : file);
/** A tsconfig that is itself a link still speaks of the folder that it stands in. */
const inRealFolder = (file: string): string => path.join(real(path.dirname(file)), path.basename(file));

/** The files as `list` chooses them. With no tsconfig and no path, those below the working directory. */
export function openProject(given: string | undefined, paths: string[]): ExploredProject {
  const project = given === undefined ? undefined : inRealFolder(findConfig(given));
  const configs = findTsconfigs(project);
  const filesIn = (folders: string[]): Map<string, Options> =>
    new Map([...findFiles(project, folders, "explore")].map(([file, options]) => [real(file), options]));
  const all = configs.length > 0 ? filesIn([]) : filesIn(paths.length > 0 ? paths : ["."]);
  const owners = new Map(configs.flatMap((config) => sourcesOf(config).map((file) => [real(file), config] as const)));
  const isSource = fileFilter({}, process.cwd());
  const optionsFor = (file: string): Options | undefined =>
    all.get(file) ?? (isSource(file) && !owners.has(file) ? {} : undefined);
  const chosen = new Set(
    [...(configs.length > 0 && paths.length > 0 ? filesIn(paths) : all).keys()].filter(optionsFor),
  );
  return {
    chosen: [...chosen],
    named: paths.length > 0,
    others: [...all.keys()].filter((file) => !chosen.has(file)),
    optionsFor,
    configOf(file) {
      const config = owners.get(file)?.file ?? project ?? findUp(path.dirname(file), "tsconfig.json");
      return config && inRealFolder(config);
    },
    compilationsOf: (config) => findTsconfigs(config).map(compilationOf),
    importsTypeScript: (file) =>
      ["allowImportingTsExtensions", "rewriteRelativeImportExtensions"].some(
        (name) => owners.has(file) && compilerOption(owners.get(file)!, name),
      ),
  };
}

function compilationOf(config: Tsconfig): Compilation {
  const absolute = (folder: string, value: unknown): string =>
    path.resolve(
      folder,
      String(value).replace("${configDir}", () => path.dirname(config.file)),
    );
  const options: Record<string, unknown> = {};
  let pathsFolder = "";
  for (const [owner, json] of [...config.chain].toReversed())
    for (const [name, value] of Object.entries(json.compilerOptions ?? {})) {
      const isFolder = /^(baseUrl|rootDir|outDir)$/.test(name) && value !== null;
      options[name] = isFolder ? absolute(path.dirname(owner), value) : (value ?? undefined);
      if (name === "paths") pathsFolder = path.dirname(owner);
    }
  const base = (options.baseUrl as string | undefined) ?? pathsFolder;
  const aliases = Object.entries(options.paths ?? {}).map(([key, targets]) => [
    key,
    [targets].flat().map((target) => absolute(base, target)),
  ]);
  return {
    config: config.file,
    files: new Set(sourcesOf(config).map(real)),
    options: { ...options, paths: Object.fromEntries(aliases) },
  };
}
