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

/** The package installs beside any TypeScript, so that it never moves a project's own. Each use asks this instead. */
export function isSupported(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return !(major < 5 || (major === 5 && minor < 4) || (major === 7 && minor < 1));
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
  if (!isSupported(version)) throw refuse(config, "unsupportedTypeScript", version);
  if (Number.parseInt(version) < 7) return { classic: require("typescript") as TypeScript };
  const load = (entry: string): Promise<object> => import(pathToFileURL(require.resolve(entry)).href);
  const tsc = path.resolve(path.dirname(manifest), bin.tsc);
  return { native: { ...(await load("typescript/sync")), ...(await load("typescript/fs")), tsc } as Native };
}
