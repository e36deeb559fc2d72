// Reads tsconfig files with no compiler, which a project may lack and which is slow to load.
import fs from "node:fs";
import path from "node:path";
import { findConfig } from "../../compiler/locate.js";
import { configChain } from "../../compiler/native/configs.js";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { listFiles } from "../../files/list-files.js";

type Json = Record<string, unknown>;

export interface Tsconfig {
  file: string;
  /** This file and those that it extends, the one that wins first. */
  chain: Map<string, Json>;
}

/** The tsconfig that `-p` names, or else the nearest, followed by all that it refers to. */
export function findTsconfigs(project: string | undefined): Tsconfig[] {
  const first = project === undefined ? findUp(process.cwd(), "tsconfig.json") : findConfig(project);
  const files = new Set(first ? [first] : []);
  const configs: Tsconfig[] = [];
  for (const file of files) {
    for (const reference of [readJson(file).references].flat() as ({ path?: unknown } | undefined)[])
      if (typeof reference?.path === "string") files.add(findConfig(path.resolve(file, "..", reference.path)));
    configs.push({ file, chain: new Map([...configChain(file).keys()].map((each) => [each, readJson(each)])) });
  }
  return configs;
}

export function compilerOption({ chain }: Tsconfig, name: string): unknown {
  return [...chain.values()]
    .map(({ compilerOptions }) => (compilerOptions as Json | null)?.[name])
    .find((value) => value !== undefined);
}

/** A setting that holds paths, made absolute from the file that gives it. */
function paths({ file, chain }: Tsconfig, pick: (json: Json) => unknown): string[] | undefined {
  for (const [owner, json] of chain) {
    const value = pick(json);
    if (value == null) continue;
    const expand = (each: unknown): string => String(each).replace("${configDir}", () => path.dirname(file));
    return [value].flat().map((each) => path.resolve(owner, "..", expand(each)));
  }
  return undefined;
}

/** Whether it only gathers other projects. */
export function isSolution(config: Tsconfig): boolean {
  const listed = paths(config, (json) => json.files);
  const included = paths(config, (json) => json.include);
  return (listed ?? included) !== undefined && !listed?.length && !included?.length;
}

/** Its `outDir`, as a list of one or none. */
export function outDirOf(config: Tsconfig): string[] {
  return paths(config, (json) => (json.compilerOptions as Json | null)?.outDir) ?? [];
}

/** The files that `files`, `include` and `exclude` select. */
export function sourcesOf(config: Tsconfig): string[] {
  const folder = path.dirname(config.file);
  const listed = paths(config, (json) => json.files);
  const include = paths(config, (json) => json.include) ?? (listed ? [] : [folder]);
  const exclude = paths(config, (json) => json.exclude) ?? outDirOf(config);
  const allowJs = compilerOption(config, "allowJs") ?? compilerOption(config, "checkJs");
  const found = include.flatMap((glob) => {
    const base = glob.replace(/[\\/][^\\/]*[*?].*/s, "");
    return fs.existsSync(base) ? sourcesBelow(base).filter(matcher(glob)) : [];
  });
  const excluded = exclude.map(matcher);
  const isWanted = (file: string): boolean =>
    (!!allowJs || /\.[cm]?tsx?$/i.test(file)) && !excluded.some((test) => test(file));
  return [...(listed ?? []), ...found.filter(isWanted)];
}

/** A tsconfig knows only `*`, `?` and `**`, so that a folder such as `[id]` stands for itself. */
function matcher(glob: string): (file: string) => boolean {
  const slashed = (text: string): string => text.replaceAll(path.sep, "/");
  const wildcards: Record<string, string> = { "**/": "(?:[^/]+/)*", "*": "[^/]*", "?": "[^/]" };
  const source = slashed(glob).replace(/\*\*\/|[*?$()+.[\\\]^{|}]/g, (token) => wildcards[token] ?? `\\${token}`);
  const pattern = new RegExp(`^${source}(/|$)`);
  return (file) => pattern.test(slashed(file));
}

export function sourcesBelow(start: string): string[] {
  return listFiles(start, (folder) => !/^(\.|node_modules$)/.test(path.basename(folder)));
}
