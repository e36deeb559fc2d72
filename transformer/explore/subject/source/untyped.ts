// The callables of a JavaScript subject in a project that has no TypeScript.
import { type FunctionNode, isClass, isFunction, parametersOf, partsOf } from "../../../source/tree.js";
import { IDENTIFYING_FIELD } from "../guesses.js";
import type { Slot } from "../model.js";
import { ANY, made } from "../shapes.js";
import { type Draft, type Skeleton, addCallables, emptySkeleton } from "./callables.js";
import type { Declared } from "./declarations.js";
import { exportIndex } from "./exports.js";
import type { Module } from "./module.js";
import { type SourceClass, membersOf } from "./outline.js";

/** A class and those of its ancestors that are in the same file. */
export function lineageInFile(module: Module, name: string, seen: string[] = []): SourceClass[] {
  const node = module.declared.get(name)?.node;
  if (!node || !isClass(node) || seen.includes(name)) return [];
  const parent = node.superClass?.type === "Identifier" ? node.superClass.name : "";
  return [{ name, module, node }, ...lineageInFile(module, parent, [...seen, name])];
}

function slotsOf(body: FunctionNode | undefined): Slot[] {
  return (body ? parametersOf(body) : []).map((parameter) => {
    const { pattern, fallback, rest } = partsOf(parameter);
    return { name: pattern.type === "Identifier" ? pattern.name : "", shape: ANY, optional: rest || !!fallback, rest };
  });
}

export function untypedDraft(form: Draft["form"], name: string, body?: FunctionNode, holder?: number): Draft {
  return {
    form,
    name,
    holder,
    body,
    parameters: slotsOf(body),
    offers: () => [[], [IDENTIFYING_FIELD]].map((path) => ({ path, shape: ANY, nullable: [] })),
  };
}

export function untypedSubject(module: Module, { name, node }: Declared, factories: Declared[]): Skeleton {
  const skeleton: Skeleton = { ...emptySkeleton(), instance: isFunction(node) ? undefined : made(name) };
  const site = { module, lineage: lineageInFile(module, name) };
  const add = (drafts: Draft[]): number[] =>
    addCallables(
      skeleton,
      drafts.map((draft) => ({ ...draft, site })),
      true,
    );
  const holder = exportIndex(skeleton.exports, module, name);
  const { instance } = skeleton;
  if (!instance)
    return { ...skeleton, standalone: add([untypedDraft("function", name, node as FunctionNode, holder)]) };

  const all = membersOf(site.lineage);
  const members = all.filter(
    (member) =>
      !member.hidden &&
      member ===
        all.find((each) => each.name === member.name && each.kind === member.kind && each.static === member.static),
  );
  const makers = factories.map((factory) =>
    untypedDraft(
      "function",
      factory.name,
      factory.node as FunctionNode,
      exportIndex(skeleton.exports, module, factory.name),
    ),
  );
  if (holder !== undefined)
    makers.unshift(
      untypedDraft("new", "constructor", members.find(({ kind }) => kind === "constructor")?.body, holder),
    );
  instance.makers = add(makers.map((maker) => ({ ...maker, makes: instance })));
  for (const { name: member, kind, body, static: isStatic } of members) {
    if (kind === "constructor") continue;
    if (!isStatic) instance.members.push(...add([untypedDraft(kind, member, body)]));
    else if (kind === "method" && holder !== undefined)
      skeleton.standalone.push(...add([untypedDraft("static", member, body, holder)]));
  }
  return { ...skeleton, hasUntypedParent: !!site.lineage.at(-1)?.node.superClass };
}
