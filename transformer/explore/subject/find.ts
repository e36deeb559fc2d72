// From files to subjects: each class or function that has a contract, with what it takes to call it.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Skipped, Subject } from "./model.js";
import { type Candidate, type Reading, type Request, type Wanted, readSubject } from "./read.js";
import { type Module, declarationFileOf } from "./source/module.js";
import { type Files, createSources } from "./source/sources.js";
import { type OpenTypes, compilerFor, withTypes } from "./types/open.js";
import type { Workspace } from "./workspace.js";

export interface Found {
  subjects: (Subject | Skipped)[];
  /** What is wrong with the tags. One with an error takes no effect. */
  diagnostics: Diagnostic[];
}

/** An implementation may need another, from a file that is not read yet either. This is how often that is followed. */
const MOST_ROUNDS = 4;

export async function findSubjects(project: Files & Workspace, wanted: Wanted): Promise<Found> {
  const request: Request = { sources: createSources(project), chosen: new Set(project.chosen), wanted };
  const byConfig = new Map<string | undefined, Module[]>();
  for (const module of request.sources.modulesWithContracts()) {
    const config = project.configOf(module.file);
    byConfig.set(config, [...(byConfig.get(config) ?? []), module]);
  }
  const found: (Subject | Skipped)[] = [];
  for (const [config, modules] of byConfig) {
    const compiler = await compilerFor(config ?? modules[0]!.file);
    const readings = compiler
      ? withTypes(compiler, config, (open) => readWithinStack(request, open, modules))
      : candidatesIn(modules).map((each) => readSubject(request, "Install typescript in the project.", each));
    found.push(...readings.flatMap(({ subject }) => subject ?? []));
    found.push(...modules.filter(({ file }) => request.chosen.has(file)).flatMap((module) => nestedIn(module, wanted)));
  }
  // A class that cannot be made by itself is explored through its subclasses.
  const ancestors = new Set(found.flatMap((each) => ("skipped" in each ? [] : each.lineage.slice(1))));
  const subjects = found.filter((each) => !("skipped" in each && ancestors.has(each.name)));
  return { subjects, diagnostics: [...byConfig.values()].flat().flatMap((module) => module.diagnostics) };
}

const candidatesIn = (modules: Module[]): Candidate[] =>
  modules.flatMap((module) => [...module.declared.values()].map((declared) => ({ module, declared })));

/** Deeply nested code overflows the compiler's stack. The modules are then halved, so that only the guilty ones suffer. */
function readWithinStack(request: Request, open: OpenTypes, modules: Module[]): Reading[] {
  try {
    return readTyped(request, open, modules);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    if (modules.length === 1)
      return candidatesIn(modules).map((each) =>
        readSubject(request, "Its file, or one that it needs, is nested too deeply for the compiler.", each),
      );
    const middle = modules.length >> 1;
    return [modules.slice(0, middle), modules.slice(middle)].flatMap((half) => readWithinStack(request, open, half));
  }
}

function readTyped(request: Request, open: OpenTypes, modules: Module[]): Reading[] {
  const candidates = candidatesIn(modules);
  const files = new Set(modules.map(({ file }) => file));
  let readings: Reading[] = [];
  for (let round = 0, known = 0; round < MOST_ROUNDS && files.size > known; round++) {
    known = files.size;
    const types = open([...files].flatMap((file) => [file, declarationFileOf(file) ?? []].flat()));
    readings = candidates.map((each, index) =>
      readings[index]?.unread.length === 0 ? readings[index] : readSubject(request, types, each),
    );
    for (const { unread } of readings) for (const file of unread) files.add(file);
  }
  return readings;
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
