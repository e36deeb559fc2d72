import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { jsonc } from "../../files/jsonc.js";
import { readText } from "../../files/text.js";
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

interface RawConfig {
  extends?: unknown;
  compilerOptions?: { plugins?: unknown };
}

/** A tsconfig and those that it extends, the one that wins first. The API keeps only the `name` of a plugin's entry. */
export function configChain(file: string, chain = new Map<string, RawConfig>()): Map<string, RawConfig> {
  if (chain.has(file)) return chain;
  const raw = (jsonc().parse(readText(file)) ?? {}) as RawConfig;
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
