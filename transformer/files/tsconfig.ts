// Reads tsconfig files with no compiler, which a project may lack and which is slow to load.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { tsconfigMatcher } from "./globs.js";
import { findUp } from "./find-up.js";
import { readJson } from "./json.js";
import { childrenNamed, jsonc } from "./jsonc.js";
import { readOrExplain } from "./read-or-explain.js";
import { readText } from "./text.js";
import { filesBelow } from "./walk.js";

type Json = Record<string, unknown>;

export interface Tsconfig {
  file: string;
  /** This file and those that it extends, the one that wins first. */
  chain: Map<string, Json>;
}

/** As `tsc` does it: `project` is a file or a folder, and without it the search goes up from the working directory. */
export function findConfig(project: string | undefined): string {
  const given = path.resolve(project ?? ".");
  const isFolder = fs.statSync(given, { throwIfNoEntry: false })?.isDirectory();
  const named = isFolder ? path.join(given, "tsconfig.json") : given;
  const found = project === undefined ? findUp(given, "tsconfig.json") : named;
  if (found && fs.existsSync(found)) return found;
  throw new DiagnosticError([diagnose(topOf(named), "noConfig")]);
}

/** The tsconfig that `-p` names, or else the nearest, followed by all that it refers to outside installed packages. */
export function findTsconfigs(project: string | undefined): Tsconfig[] {
  const first = project === undefined ? findUp(process.cwd(), "tsconfig.json") : findConfig(project);
  const files = new Set(first ? [first] : []);
  const configs: Tsconfig[] = [];
  for (const file of files) {
    const config = readTsconfig(file);
    // With no compiler to report a broken file, this does.
    for (const each of config.chain.keys()) readJson(each);
    for (const reference of [config.chain.get(file)!.references].flat() as ({ path?: unknown } | undefined)[]) {
      if (typeof reference?.path !== "string" || /(^|[\\/])node_modules[\\/]/.test(reference.path)) continue;
      files.add(findConfig(path.resolve(file, "..", reference.path)));
    }
    configs.push(config);
  }
  return configs;
}

/** It reads what it can of a broken file, and passes over a base that cannot be found. The compiler reports both. */
export function readTsconfig(file: string): Tsconfig {
  const chain = new Map<string, Json>();
  const visit = (each: string): void => {
    const json = parseTsconfig(readOrExplain(each, () => readText(each)));
    chain.set(each, json);
    for (const base of [json.extends].flat().toReversed()) {
      const found = typeof base === "string" ? resolveBase(each, base) : undefined;
      if (found && !chain.has(found)) visit(found);
    }
  };
  visit(file);
  return { file, chain };
}

/** Of two keys with one name the last wins, except that the compiler merges every `compilerOptions`. */
function parseTsconfig(text: string): Json {
  const { parseTree, getNodeValue } = jsonc();
  const root = parseTree(text);
  if (root?.type !== "object") return {};
  const options = childrenNamed(root, "compilerOptions").map((node): unknown => getNodeValue(node));
  return { ...(getNodeValue(root) as Json), compilerOptions: Object.assign({}, ...options) };
}

function resolveBase(from: string, base: string): string | undefined {
  for (const candidate of [base, `${base}.json`, `${base}/tsconfig.json`])
    try {
      const found = createRequire(from).resolve(candidate);
      if (found.endsWith(".json") || found === path.resolve(from, "..", base)) return found;
    } catch {
      // The next spelling may be the right one.
    }
  return undefined;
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
function outDirOf(config: Tsconfig): string[] {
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
    return fs.existsSync(base) ? sourcesBelow(base).filter(tsconfigMatcher([glob], folder)) : [];
  });
  const isExcluded = tsconfigMatcher(exclude, folder);
  const isWanted = (file: string): boolean => (!!allowJs || /\.[cm]?tsx?$/i.test(file)) && !isExcluded(file);
  return [...(listed ?? []), ...found.filter(isWanted)];
}

export function sourcesBelow(start: string): string[] {
  return [...filesBelow(start, { enters: (folder) => !/^(\.|node_modules$)/.test(path.basename(folder)) })];
}
