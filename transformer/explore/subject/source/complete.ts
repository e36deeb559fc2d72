// Adds what the source of the whole class or function says to what is known of its callables.
import { type Node, isFunction } from "../../../source/tree.js";
import { seemsToDefer } from "../guesses.js";
import type { Subject } from "../model.js";
import type { Skeleton } from "./callables.js";
import type { Declared } from "./declarations.js";
import { defaultName } from "./exports.js";
import { literalsIn, namesIn } from "./literals.js";
import type { Module } from "./module.js";
import { type SourceClass, constructedIn, membersOf, planOf, rulesOf, typesOf } from "./outline.js";
import { reachOf } from "./reach.js";

export function complete(
  { hasUntypedParent, ...skeleton }: Skeleton,
  module: Module,
  declared: Declared,
  lineage: SourceClass[],
): Subject {
  const members = membersOf(lineage);
  const reach = reachOf(lineage);
  const own = skeleton.callables.filter((callable) => callable.own);
  for (const callable of own) callable.seemsToWrite = callable.form !== "get" && reach.seemsToWrite(callable.name);

  const holders = [...lineage.flatMap((owner) => planOf(owner) ?? []), ...typesOf(lineage).map(({ plan }) => plan)];
  const names = new Set(own.map(({ name }) => name));
  const rules = [
    ...holders.flatMap(({ invariants, acrossCalls }) => [...invariants, ...acrossCalls]),
    ...[...names].flatMap((name) => rulesOf(lineage, name).map(({ plan }) => plan)),
    ...module.plan.functions.flatMap((plan) => (names.has(plan.name) || plan.body === declared.node ? plan.rules : [])),
  ];
  const places = lineage.length > 0 ? lineage : [{ module, node: declared.node }];
  const code: Node[] = places.map(({ node }) => node);
  const constants = [...module.definitions.values()].filter((node) => !isFunction(node));
  const name = declared.name === "default" ? defaultName(module.file) : declared.name;
  if (skeleton.instance) skeleton.instance.name = name;
  markInternal(skeleton, constructedIn(code));
  return {
    ...skeleton,
    name,
    file: module.file,
    lineage: lineage.map(({ name }) => name),
    spans: places.map(({ module, node }) => ({ file: module.file, start: node.start, end: node.end })),
    literals: literalsIn([...rules.map(({ check }) => check.expression.node), ...code, ...constants]),
    untypedParent: hasUntypedParent
      ? {
          hasNoConstructor: !members.some(({ kind }) => kind === "constructor"),
          hidden: members.flatMap(({ name, hidden }) => (hidden ? name : [])),
        }
      : undefined,
    isAsync: members.some(({ body }) => body.async) || namesIn(code).some(seemsToDefer),
    members: reach.members,
  };
}

function markInternal({ callables, instance }: Skeleton, constructed: Set<string>): void {
  for (const { makes, own } of callables) if (makes && !own && constructed.has(makes.name)) makes.internal = true;
  for (const { offers, own } of callables)
    for (const { shape } of own ? offers : []) if (shape.kind === "made" && shape !== instance) shape.internal = true;
}
