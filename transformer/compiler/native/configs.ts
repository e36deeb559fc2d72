import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parse } from "jsonc-parser";
import type { Api, NativeConfig } from "./api.js";

export interface Solution {
  /** By tsconfig, each after those that it refers to. */
  projects: Map<string, NativeConfig>;
  missing: string[];
  circular: boolean;
}

export function readSolution(api: Api, configFile: string): Solution {
  const solution: Solution = { projects: new Map(), missing: [], circular: false };
  const visit = (file: string, trail: string[]): void => {
    if (trail.includes(file)) solution.circular = true;
    else if (!fs.existsSync(file)) solution.missing.push(file);
    else if (!solution.projects.has(file)) {
      const config = api.parseConfigFile(file);
      // Its `errors` leave out those of syntax.
      const { error } = api.readConfigFile(file);
      if (error) config.errors.push(error);
      for (const { path: target } of config.projectReferences ?? [])
        visit(path.resolve(target, target.endsWith(".json") ? "" : "tsconfig.json"), [...trail, file]);
      solution.projects.set(file, config);
    }
  };
  visit(configFile, []);
  return solution;
}

/** As TypeScript reads a file: UTF-16 where a byte-order mark says so, and without the mark. */
export function readText(file: string): string {
  const bytes = fs.readFileSync(file);
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  const even = bytes.subarray(0, bytes.length & ~1);
  if (mark === 0xfffe || mark === 0xfeff) return (mark === 0xfeff ? even.swap16() : even).toString("utf16le", 2);
  return bytes.toString().replace(/^\uFEFF/, "");
}

interface RawConfig {
  extends?: unknown;
  compilerOptions?: { plugins?: unknown };
}

/** A tsconfig and those that it extends, the one that wins first. The API keeps only the `name` of a plugin's entry. */
export function configChain(file: string, chain = new Map<string, RawConfig>()): Map<string, RawConfig> {
  if (chain.has(file)) return chain;
  const raw = (parse(readText(file)) ?? {}) as RawConfig;
  chain.set(file, raw);
  for (const base of [raw.extends].flat().toReversed()) {
    const found = typeof base === "string" ? resolveBase(file, base) : undefined;
    if (found) configChain(found, chain);
  }
  return chain;
}

function resolveBase(from: string, base: string): string | undefined {
  for (const candidate of [base, `${base}.json`, `${base}/tsconfig.json`])
    try {
      const found = createRequire(from).resolve(candidate);
      if (found.endsWith(".json") || found === path.resolve(from, "..", base)) return found;
    } catch {
      // The compiler reports a base that cannot be found.
    }
  return undefined;
}
