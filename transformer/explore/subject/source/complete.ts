// Adds what the source and the tags say to what the types said.
import type { RulePlan } from "../../../plan/plan.js";
import { type FunctionNode, type Node, isFunction } from "../../../source/tree.js";
import type { Callable, Shape, Subject } from "../model.js";
import { ANY, isNullish } from "../shapes.js";
import type { Declared } from "./declarations.js";
import { defaultName } from "./exports.js";
import { literalsGuarding, literalsIn, namesIn } from "./literals.js";
import type { Module } from "./module.js";
import { type SourceClass, constructedIn, membersOf, onlyStores, planOf, rulesOf } from "./outline.js";
import { reachOf } from "./reach.js";
import { OWN_CLASS, guessParameter } from "./usage.js";

/** The part of a subject that comes from types, or from the parameter lists where there are none. */
export type Skeleton = Pick<Subject, "instance" | "standalone" | "callables" | "exports" | "neighbours"> & {
  hasUntypedParent?: boolean;
};
export type Draft = Omit<Callable, "own">;

/** Gives the indexes of the new callables. */
export function addCallables({ callables }: Skeleton, drafts: Draft[], own: boolean): number[] {
  return drafts.map((draft) => callables.push({ ...draft, own }) - 1);
}

export function complete(skeleton: Skeleton, module: Module, declared: Declared, lineage: SourceClass[]): Subject {
  const members = membersOf(lineage);
  const reach = reachOf(lineage);
  const unused = new Set<number>();
  const rules: RulePlan[] = lineage.flatMap((owner) => planOf(owner)?.invariants ?? []);
  const hasInvariants = rules.length > 0;

  for (const [index, callable] of skeleton.callables.entries()) {
    if (!callable.own) continue;
    const { form, name, parameters } = callable;
    const kind = form === "new" ? "constructor" : form === "get" || form === "set" ? form : "method";
    const node =
      form === "function"
        ? module.declared.get(name)?.node
        : members.find((each) => each.name === name && each.kind === kind && each.static === (form === "static"))?.body;
    const body = node && isFunction(node) && !callable.fills ? node : undefined;
    const own =
      form === "function" ? module.plan.functions.find((plan) => plan.body === body)?.rules : rulesOf(lineage, name);
    annotate(callable, body, own ?? [], skeleton.instance);
    callable.seemsToWrite = form !== "get" && !!reach.get(name)?.writers.length;
    rules.push(...(own ?? []));

    // Such a setter is a write to a field by another name, and hands the object's structure to the caller.
    if (form === "set" && body && onlyStores(body) && !own?.length && !isPlain(parameters[0]!.shape)) unused.add(index);
    const takesInstance = parameters.some(({ shape }) => shape === skeleton.instance);
    if (form === "static" && !callable.makes && !own?.length && !takesInstance) unused.add(index);
  }

  const code: Node[] = lineage.length > 0 ? lineage.map(({ node }) => node) : [declared.node];
  markInternal(skeleton, constructedIn(code));
  const constants = module.body
    .map((statement) => ("declaration" in statement && statement.declaration) || statement)
    .flatMap((statement) => (statement.type === "VariableDeclaration" ? statement.declarations : []))
    .flatMap(({ init }) => (init && !isFunction(init) ? init : []));
  const name = declared.name === "default" ? defaultName(module.file) : declared.name;
  const { instance } = skeleton;
  if (instance) Object.assign(instance, { name, members: instance.members.filter((index) => !unused.has(index)) });
  return {
    ...skeleton,
    standalone: skeleton.standalone.filter((index) => !unused.has(index)),
    name,
    file: module.file,
    lineage: lineage.map(({ name }) => name),
    literals: literalsIn([...rules.map(({ check }) => check.expression.node), ...code, ...constants]),
    schemas: [],
    holdings: [],
    spans: (lineage.length > 0 ? lineage : [{ module, node: declared.node }]).map(({ module, node }) => ({
      file: module.file,
      start: node.start,
      end: node.end,
    })),
    hasInvariants,
    untypedParent: skeleton.hasUntypedParent
      ? {
          hasNoConstructor: !members.some(({ kind }) => kind === "constructor"),
          hidden: members.flatMap(({ name, hidden }) => (hidden ? name : [])),
        }
      : undefined,
    isAsync:
      members.some(({ body }) => body.async) ||
      namesIn(code).some((name) => /^(then|queueMicrotask|nextTick)$/.test(name)),
    members: reach,
  };
}

export function annotate(
  callable: Callable,
  body: FunctionNode | undefined,
  rules: RulePlan[],
  instance: Shape | undefined,
): void {
  callable.hasPostcondition = rules.some(({ kind }) => kind === "postcondition");
  callable.isAsync = body?.async;
  callable.isGenerator = body?.generator;
  callable.parameters = callable.parameters.map((slot, position) => {
    const guess = body && saysNothing(slot.shape) ? guessParameter(body, position) : ANY;
    return {
      ...slot,
      ...(guess !== ANY && { shape: ANY, guess: guess === OWN_CLASS ? instance : guess }),
      literals: literalsGuarding(rules, position),
    };
  });
}

const saysNothing = (shape: Shape): boolean => shape === ANY || (shape.kind === "list" && shape.item === ANY);

function isPlain(shape: Shape): boolean {
  if (shape.kind === "union") return shape.options.every((option) => isNullish(option) || isPlain(option));
  return /^(number|string|boolean|bigint|choice|template)$/.test(shape.kind);
}

function markInternal({ callables, instance }: Skeleton, constructed: Set<string>): void {
  for (const { makes, own } of callables) if (makes && !own && constructed.has(makes.name)) makes.internal = true;
  for (const { offers, own } of callables)
    for (const { shape } of own ? offers : []) if (shape.kind === "made" && shape !== instance) shape.internal = true;
}
