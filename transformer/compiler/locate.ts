import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import type { Problem } from "../diagnostics/catalogue.js";
import type { TypeScript } from "./classic/internals.js";
import type { Native } from "./native/api.js";

/** The project's own TypeScript: `classic` is 5 or 6, written in JavaScript, and `native` is 7 or later. */
export type Compiler = { classic: TypeScript } | { native: Native };

const refuse = (file: string, ...problem: Problem): DiagnosticError =>
  new DiagnosticError([diagnose(topOf(file), ...problem)]);

/** As `tsc` does it: `project` is a file or a folder, and without it the search goes up from the working directory. */
export function findConfig(project: string | undefined): string {
  const given = path.resolve(project ?? ".");
  const config = fs.statSync(given, { throwIfNoEntry: false })?.isDirectory()
    ? path.join(given, "tsconfig.json")
    : given;
  if (fs.existsSync(config)) return config;
  for (let folder = given; project === undefined && folder !== path.dirname(folder);) {
    folder = path.dirname(folder);
    if (fs.existsSync(path.join(folder, "tsconfig.json"))) return path.join(folder, "tsconfig.json");
  }
  throw refuse(config, "noConfig");
}

export async function loadCompiler(config: string): Promise<Compiler> {
  const require = createRequire(config);
  let manifest: string;
  try {
    manifest = require.resolve("typescript/package.json");
  } catch {
    throw refuse(config, "noTypeScript");
  }
  const { version, bin } = require(manifest) as { version: string; bin: { tsc: string } };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 5 || (major === 5 && minor < 4) || (major === 7 && minor < 1))
    throw refuse(config, "unsupportedTypeScript", version);
  if (major < 7) return { classic: require("typescript") as TypeScript };
  const load = (entry: string): Promise<object> => import(pathToFileURL(require.resolve(entry)).href);
  const tsc = path.resolve(path.dirname(manifest), bin.tsc);
  return { native: { ...(await load("typescript/sync")), ...(await load("typescript/fs")), tsc } as Native };
}
