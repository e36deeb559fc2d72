import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { type Diagnostic, DiagnosticError, type Place, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { type Options, fileFilter, isEnabled, optionProblems } from "../options.js";
import { createSource } from "../source/source.js";

/** One entry of a tsconfig's `plugins`. */
export type PluginEntry = Record<string, unknown>;

/** How one project is to be built. */
export interface Settings {
  root: string;
  options: Options;
  /** False when there are `problems`: a build that cannot tell its mode must not add checks. */
  enabled: boolean;
  accepts: (file: string) => boolean;
  problems: Diagnostic[];
}

const TS_PATCH_KEYS = new Set([
  "transform",
  "transformProgram",
  "name",
  "import",
  "type",
  "after",
  "afterDeclarations",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
]);

const isOurs = (entry: unknown): entry is PluginEntry =>
  /(^|[\\/])validated-by[\\/]/.test(String((entry as PluginEntry | null)?.transform));

export function ourEntry(plugins: unknown): PluginEntry | undefined {
  return Array.isArray(plugins) ? plugins.find(isOurs) : undefined;
}

/** `configFiles` are the project's tsconfig and those that it extends. */
export function readSettings(entry: PluginEntry | undefined, root: string, configFiles: readonly string[]): Settings {
  const options: Options = Object.fromEntries(Object.entries(entry ?? {}).filter(([key]) => !TS_PATCH_KEYS.has(key)));
  const problems = optionProblems(options).map(([name, problem]) =>
    diagnose(placeOfKey(configFiles, entry?.transform, name), ...problem),
  );
  try {
    if (problems.length === 0)
      return { root, options, enabled: isEnabled(options), accepts: fileFilter(options, root), problems };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    problems.push(...error.diagnostics);
  }
  return { root, options: {}, enabled: false, accepts: fileFilter({}, root), problems };
}

/** Where `key` stands in the entry that names `transform`. */
export function placeOfKey(configFiles: readonly string[], transform: unknown, key: string): Place {
  // Loaded here, so that a build with good options does not pay for it.
  const { parseTree, findNodeAtLocation } = createRequire(import.meta.filename)("jsonc-parser") as typeof Jsonc;
  for (const file of configFiles.filter((name) => fs.existsSync(name))) {
    const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
    const tree = parseTree(text);
    const entries = (tree && findNodeAtLocation(tree, ["compilerOptions", "plugins"])?.children) ?? [];
    const entry = entries.find((node) => findNodeAtLocation(node, ["transform"])?.value === transform);
    const name = entry && findNodeAtLocation(entry, [key])?.parent?.children?.[0];
    if (name)
      return createSource(text, path.resolve(file)).place({ start: name.offset, end: name.offset + name.length });
  }
  return topOf(configFiles[0] ?? "tsconfig.json");
}
