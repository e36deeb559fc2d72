import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { readText } from "../../files/text.js";
import type { Tsconfig } from "../../files/tsconfig.js";

/** What a project's files say about its tools. */
export interface Survey {
  /** The folder of its package.json, if it has one. */
  root: string;
  configs: Tsconfig[];
  manifest: Record<string, unknown>;
  dependencies: string[];
  /** Each command of its scripts, as words. */
  commands: string[][];
  /** The names of the files in `root`. */
  files: string[];
  /** The text of the files in `root` whose names match. */
  textOf(name: RegExp): string;
  /** The installed version of TypeScript, or else the one that package.json asks for. */
  typescript: string | undefined;
  hasTsPatch: boolean;
  /** Whether Yarn's Plug'n'Play installed it. */
  isPnp: boolean;
}

export function surveyProject(folder: string, configs: Tsconfig[]): Survey {
  const manifestFile = findUp(folder, "package.json");
  const manifest = (manifestFile ? readJson(manifestFile) : {}) as Record<string, Record<string, unknown> | undefined>;
  const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
  const root = manifestFile ? path.dirname(manifestFile) : folder;
  const files = fs.readdirSync(root).filter((name) => isFile(path.join(root, name)));
  return {
    root,
    configs,
    manifest,
    dependencies: Object.keys(dependencies),
    commands: Object.values(manifest.scripts ?? {})
      .flatMap((script) => String(script).split(/[;&|]+/))
      .map((command) => command.split(/[\s"']+/).filter(Boolean)),
    files,
    textOf: (name) =>
      files
        .filter((file) => name.test(file))
        .map((file) => readText(path.join(root, file)))
        .join("\n"),
    typescript: installedVersion(folder, "typescript") ?? /\d+(\.\d+)*/.exec(String(dependencies.typescript))?.[0],
    hasTsPatch: installedVersion(folder, "ts-patch") !== undefined,
    isPnp: findUp(folder, ".pnp.cjs") !== undefined,
  };
}

const isFile = (file: string): boolean => fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

function installedVersion(folder: string, name: string): string | undefined {
  const manifest = findUp(folder, `node_modules/${name}/package.json`) ?? underPnp(folder, `${name}/package.json`);
  return manifest && String(readJson(manifest).version);
}

/** Yarn's Plug'n'Play has no node_modules. */
function underPnp(folder: string, request: string): string | undefined {
  try {
    return process.versions.pnp && createRequire(path.join(folder, "package.json")).resolve(request);
  } catch {
    return undefined;
  }
}
