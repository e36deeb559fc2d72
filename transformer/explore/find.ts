// From files to subjects: each class or function that has a contract, with what it takes to call it.
import { type Compiler, loadCompiler } from "../compiler/locate.js";
import { readText } from "../files/text.js";
import { catalogue } from "../diagnostics/catalogue.js";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic.js";
import { readOrExplain } from "../files/read-or-explain.js";
import { type Node, isClass, isFunction, unwrap, walkOwnCode } from "../source/tree.js";
import { mayHaveTags } from "../tags/search.js";
import type { Skipped, Subject } from "./model.js";
import { complete } from "./subjects/complete.js";
import type { Declared } from "./subjects/declarations.js";
import { type Module, type Modules, declarationFileOf, isJavaScript } from "./subjects/module.js";
import { planOf } from "./subjects/outline.js";
import { lineageInFile, untypedSubject } from "./subjects/untyped.js";
import type { Types } from "./types/checker.js";
import type { Context } from "./types/context.js";
import { lineageOf, typeOf } from "./types/makers.js";
import { withTypes } from "./types/open.js";
import { typedClass, typedFunction } from "./types/subject.js";

export interface Sources {
  /** The files that the user asked for. */
  chosen: string[];
  /** They were named, as against being the whole project. */
  named: boolean;
  /** The project's other files, where the subclasses of an abstract class may be. */
  others: string[];
  modules: Modules;
  configOf(file: string): string | undefined;
}

/** Whether a subject is asked for, by its own name or an ancestor's. */
export type Wanted = (lineage: string[]) => boolean;

export interface Found {
  subjects: (Subject | Skipped)[];
  /** What is wrong with the tags. One with an error takes no effect. */
  diagnostics: Diagnostic[];
}

export async function findSubjects(sources: Sources, wanted: Wanted): Promise<Found> {
  const byConfig = new Map<string | undefined, Module[]>();
  for (const module of modulesWithContracts(sources)) {
    const config = sources.configOf(module.file);
    byConfig.set(config, [...(byConfig.get(config) ?? []), module]);
  }
  const found: (Subject | Skipped)[] = [];
  for (const [config, modules] of byConfig) {
    const read = (types?: Types): (Subject | Skipped)[] =>
      modules.flatMap((module) =>
        [...module.declared.values()].flatMap((declared) => subjectOf(sources, types, module, declared, wanted) ?? []),
      );
    const compiler = await compilerFor([config ?? modules[0]!.file, import.meta.filename]);
    const files = modules.flatMap(({ file }) => [file, declarationFileOf(file) ?? []].flat());
    found.push(...(compiler ? withTypes(compiler, config, files, read) : read()));
  }
  // A class that cannot be made by itself is explored through its subclasses.
  const isStoodFor = ({ name }: Skipped): boolean =>
    found.some((other) => !("skipped" in other) && other.lineage.slice(1).includes(name));
  const subjects = found.filter((each) => !("skipped" in each && isStoodFor(each)));
  return { subjects, diagnostics: [...byConfig.values()].flat().flatMap((module) => module.diagnostics) };
}

/** The TypeScript that the first of these files can import. */
async function compilerFor([file, ...rest]: string[]): Promise<Compiler | undefined> {
  try {
    return file === undefined ? undefined : await loadCompiler(file);
  } catch (error) {
    if (error instanceof DiagnosticError && error.code === catalogue.noTypeScript.code) return compilerFor(rest);
    throw error;
  }
}

/** The files that have tags, and those that seem to extend a class of theirs. The rest are never parsed. */
function modulesWithContracts({ chosen, named, others, modules }: Sources): Module[] {
  const texts = new Map<string, string>();
  const textOf = (file: string): string =>
    texts.get(file) ??
    texts
      .set(
        file,
        readOrExplain(file, () => readText(file)),
      )
      .get(file)!;
  const extending = (files: string[], name: string): string[] =>
    files.filter((file) => new RegExp(`\\bextends\\s[^{]*\\b${name.replaceAll("$", "\\$")}\\b`).test(textOf(file)));
  // A class in a chosen file may have its contract from a file that was not chosen.
  const inherits = (text: string): boolean => /\bclass\s[^{]*\bextends\s/.test(text);
  const files = new Set(chosen.filter((file) => mayHaveTags(textOf(file)) || (named && inherits(textOf(file)))));
  for (const file of files)
    for (const { name, node } of modules(file).declared.values())
      if (isClass(node))
        for (const heir of extending(node.abstract ? [...chosen, ...others] : chosen, name)) files.add(heir);
  return [...files].map(modules);
}

function subjectOf(
  { modules, chosen }: Sources,
  types: Types | undefined,
  module: Module,
  declared: Declared,
  wanted: Wanted,
): Subject | Skipped | undefined {
  const { name, node, exported } = declared;
  const isTagged = module.plan.functions.some(({ body }) => body === node);
  if (!isClass(node) && !isTagged) return undefined;
  const context: Context | undefined = types && { types, modules, exports: [], origins: new Map() };
  const type = context && typeOf(context, module, declared);
  const lineage = !isClass(node) ? [] : type ? lineageOf(context, type) : lineageInFile(module, name);
  const names = [name, ...lineage.slice(1).map((owner) => owner.name)];
  if (!(isTagged || lineage.some((owner) => planOf(owner)?.tagged)) || !wanted(names)) return undefined;
  if (![module, ...lineage.map((owner) => owner.module)].some(({ file }) => chosen.includes(file))) return undefined;

  const skip = (skipped: string): Skipped => ({ name, file: module.file, lineage: names, skipped });
  const factories = [...module.declared.values()].filter(
    (each) => each.exported !== undefined && returnsNew(each.node, name),
  );
  if (isClass(node) && node.abstract)
    return skip("It is abstract, and no exported class extends it. Export one that does.");
  if (exported === undefined && factories.length === 0)
    return skip(`It is not exported. Export it${isClass(node) ? ", or a function that returns a new one" : ""}.`);
  if (!type && !isJavaScript(module.file)) return skip("Its types cannot be read. Install typescript in the project.");
  const skeleton = !type
    ? untypedSubject(module, declared, factories)
    : isClass(node)
      ? typedClass(context, module, declared, type, factories)
      : typedFunction(context, module, declared, type);
  return complete(skeleton, module, declared, lineage);
}

/** Whether `node` is a function that makes an instance of the named class, and returns it. */
function returnsNew(node: Node, name: string): boolean {
  if (!isFunction(node) || !node.body) return false;
  const [returned, holders]: [Node[], string[]] = [[node.body], []];
  const isNew = (value: Node): boolean =>
    value.type === "NewExpression" && value.callee.type === "Identifier" && value.callee.name === name;
  walkOwnCode(node.body, (inner) => {
    if (inner.type === "ReturnStatement" && inner.argument) returned.push(inner.argument);
    if (
      inner.type === "VariableDeclarator" &&
      inner.id.type === "Identifier" &&
      inner.init &&
      isNew(unwrap(inner.init))
    )
      holders.push(inner.id.name);
  });
  return returned
    .map(unwrap)
    .some((value) => isNew(value) || (value.type === "Identifier" && holders.includes(value.name)));
}
