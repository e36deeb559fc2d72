import fs from "node:fs";
import path from "node:path";
import { analyse } from "../../../pipeline/analyse.js";
import { readText } from "../../../files/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { readOrExplain } from "../../../files/read-or-explain.js";
import type { Options } from "../../../options/options.js";
import type { Plan } from "../../../plan/plan.js";
import { parseFile } from "../../../source/parse.js";
import { type Node, isClass, isFunction, keyName, unwrap } from "../../../source/tree.js";
import { memoize } from "../memoize.js";
import { type Declared, declarationsOf } from "./declarations.js";

/** One source or declaration file. */
export interface Module {
  file: string;
  body: Node[];
  plan: Plan;
  diagnostics: Diagnostic[];
  declared: Map<string, Declared>;
  /** The functions, and the first values of the variables, at its top. */
  definitions: Map<string, Node>;
  /** The module, and the name there, behind a name that it imports from a file beside it. */
  importOf(name: string): { module: Module; name: string } | undefined;
}

/** Gives a file's module, and reads each only once. */
export type Modules = (file: string) => Module;

export function createModules(optionsFor: (file: string) => Options): Modules {
  const modules: Modules = memoize((file: string): Module => {
    const text = readOrExplain(file, () => readText(file));
    const { plan, diagnostics, parsed } = analyse(text, file, optionsFor(file));
    const tree = parsed ?? parseFile(text, file);
    const body = "program" in tree ? tree.program.body : [];
    const importOf: Module["importOf"] = (local) => {
      const found = relativeImport(file, body, local);
      return found && { module: modules(found.file), name: found.name };
    };
    return {
      importOf,
      file,
      body,
      plan,
      diagnostics,
      declared: declarationsOf(body),
      definitions: definitionsOf(body),
    };
  });
  return modules;
}

function relativeImport(file: string, body: Node[], local: string): { file: string; name: string } | undefined {
  for (const statement of body) {
    if (statement.type !== "ImportDeclaration" || !statement.source.value.startsWith(".")) continue;
    const specifier = statement.specifiers.find((each) => each.local.name === local);
    if (specifier?.type !== "ImportSpecifier") continue;
    const stem = path.resolve(file, "..", statement.source.value).replace(/\.[cm]?[jt]sx?$/, "");
    const target = "ts tsx mts cts js jsx mjs cjs"
      .split(" ")
      .map((extension) => `${stem}.${extension}`)
      .find((each) => fs.existsSync(each));
    return target === undefined ? undefined : { file: target, name: keyName(specifier.imported, false)! };
  }
  return undefined;
}

function definitionsOf(body: Node[]): Map<string, Node> {
  const definitions = new Map<string, Node>();
  for (const statement of body) {
    const node = ("declaration" in statement && statement.declaration) || statement;
    if (isFunction(node) && node.id) definitions.set(node.id.name, node);
    for (const { id, init } of node.type === "VariableDeclaration" ? node.declarations : [])
      if (id.type === "Identifier" && init && !isClass(unwrap(init))) definitions.set(id.name, init);
  }
  return definitions;
}

export const isJavaScript = (file: string): boolean => /\.([cm]?js|jsx)$/i.test(file);

const existing = (file: string, other: string): string | undefined =>
  other !== file && fs.existsSync(other) ? other : undefined;

/** The declaration file beside a JavaScript file. */
export const declarationFileOf = (file: string): string | undefined =>
  existing(file, file.replace(/\.([cm]?)jsx?$/i, ".d.$1ts"));

/** The project's own file that holds the code which `file` declares. A package's or the language's has none. */
export function sourceFileOf(name: string): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(name) || !fs.existsSync(name)) return undefined;
  const file = fs.realpathSync(name);
  return /\.d\.[cm]?ts$/i.test(file) ? existing(file, file.replace(/\.d\.([cm]?)ts$/i, ".$1js")) : file;
}
