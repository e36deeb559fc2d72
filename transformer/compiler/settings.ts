import fs from "node:fs";
import path from "node:path";
import type { Node } from "jsonc-parser";
import { type Diagnostic, DiagnosticError, type Place, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { jsonc } from "../files/jsonc.js";
import { readText } from "../files/text.js";
import { type Build, type Mode, modeOf } from "../options/mode.js";
import { type Options, fileFilter, optionProblems } from "../options/options.js";
import { createSource } from "../source/source.js";

/** One entry of a tsconfig's `plugins`. */
export type PluginEntry = Record<string, unknown>;

/** How one project is to be built. With `problems` it is not `enabled`: a build that cannot tell its mode adds no checks. */
export interface Settings extends Mode {
  root: string;
  /** The tsconfig. */
  configFile: string;
  options: Options;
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

/** The entry that names our transformer or, failing that, our editor plugin. */
export function ourEntry(plugins: unknown): PluginEntry | undefined {
  const entries = (Array.isArray(plugins) ? plugins : []) as (PluginEntry | undefined)[];
  const naming = (key: string): PluginEntry | undefined =>
    entries.find((entry) => /(^|[\\/])validated-by[\\/]/.test(String(entry?.[key])));
  return naming("transform") ?? naming("name");
}

/** `configFiles` are the project's tsconfig and those that it extends. */
export function readSettings(
  entry: PluginEntry | undefined,
  root: string,
  configFiles: readonly string[],
  build?: Build,
): Settings {
  const configFile = configFiles[0] ?? "tsconfig.json";
  const options: Options = Object.fromEntries(Object.entries(entry ?? {}).filter(([key]) => !TS_PATCH_KEYS.has(key)));
  const problems = optionProblems(options).map(([name, problem]) =>
    diagnose(placeOfKey(configFiles, name), ...problem),
  );
  try {
    if (problems.length === 0)
      return { root, configFile, options, ...modeOf(options, build), accepts: fileFilter(options, root), problems };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    problems.push(...error.diagnostics);
  }
  return { root, configFile, options: {}, enabled: false, needsNotice: false, accepts: fileFilter({}, root), problems };
}

/** The node of our entry in a `plugins` list. */
export function ourEntryNode(plugins: Node | undefined): Node | undefined {
  const values = plugins?.children?.map((node): unknown => jsonc().getNodeValue(node)) ?? [];
  return plugins?.children?.[values.indexOf(ourEntry(values))];
}

/** Where `key` stands in our entry. */
export function placeOfKey(configFiles: readonly string[], key: string): Place {
  const { parseTree, findNodeAtLocation } = jsonc();
  for (const file of configFiles.filter((name) => fs.existsSync(name))) {
    const text = readText(file);
    const tree = parseTree(text);
    const entry = ourEntryNode(tree && findNodeAtLocation(tree, ["compilerOptions", "plugins"]));
    const name = entry && findNodeAtLocation(entry, [key])?.parent?.children?.[0];
    if (name)
      return createSource(text, path.resolve(file)).place({ start: name.offset, end: name.offset + name.length });
  }
  return topOf(configFiles[0] ?? "tsconfig.json");
}
