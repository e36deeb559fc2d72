import fs from "node:fs";
import path from "node:path";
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
