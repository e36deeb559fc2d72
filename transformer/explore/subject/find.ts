// From files to subjects: each class or function that has a contract, with what it takes to call it.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isClass } from "../../source/tree.js";
import type { Skipped, Subject } from "./model.js";
import { complete } from "./source/complete.js";
import type { Declared } from "./source/declarations.js";
import { returnsNew } from "./source/factories.js";
import { type Module, declarationFileOf, isJavaScript } from "./source/module.js";
import { planOf } from "./source/outline.js";
import { type Sources, modulesWithContracts } from "./source/sources.js";
import { lineageInFile, untypedSubject } from "./source/untyped.js";
import type { Types } from "./types/checker.js";
import type { Context } from "./types/context.js";
import { lineageOf, typeOf } from "./types/makers.js";
import { compilerFor, withTypes } from "./types/open.js";
import { typedClass, typedFunction } from "./types/subject.js";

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
    const compiler = await compilerFor(config ?? modules[0]!.file);
    const files = modules.flatMap(({ file }) => [file, declarationFileOf(file) ?? []].flat());
    found.push(...(compiler ? withTypes(compiler, config, files, read) : read()));
    found.push(
      ...modules.filter(({ file }) => sources.chosen.includes(file)).flatMap((module) => nestedIn(module, wanted)),
    );
  }
  // A class that cannot be made by itself is explored through its subclasses.
  const isStoodFor = ({ name }: Skipped): boolean =>
    found.some((other) => !("skipped" in other) && other.lineage.slice(1).includes(name));
  const subjects = found.filter((each) => !("skipped" in each && isStoodFor(each)));
  return { subjects, diagnostics: [...byConfig.values()].flat().flatMap((module) => module.diagnostics) };
}

/** What has a contract but is declared inside something else, such as a namespace, a function or an object. */
function nestedIn({ file, plan, declared }: Module, wanted: Wanted): Skipped[] {
  const atTop = new Set([...declared.values()].map(({ node }) => node));
  const skipped = "It is not declared at the top of its module. Move it there, and export it.";
  return [
    ...plan.classes.filter(({ tagged }) => tagged),
    ...plan.functions.map(({ name, body }) => ({ name, node: body })),
  ]
    .filter(({ name, node }) => name && !atTop.has(node) && wanted([name]))
    .map(({ name }) => ({ name, file, lineage: [name], skipped }));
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
