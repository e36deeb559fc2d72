// What each member of a class calls, and whether it changes what the invariants read.
import { type Node, keyName, unwrap, walk } from "../../../source/tree.js";
import { seemsToMutate } from "../guesses.js";
import type { Subject } from "../model.js";
import { namesIn } from "./literals.js";
import { type SourceClass, membersOf, planOf } from "./outline.js";

export interface Reach {
  members: Subject["members"];
  /** Unlike the members' `writers`, this also counts a call such as `this.items.push()`, which is a guess. */
  seemsToWrite(member: string): boolean;
}

export function reachOf(lineage: SourceClass[]): Reach {
  const read = namesReadByInvariants(lineage);
  const effects = membersOf(lineage).map(({ name, body }) => ({ name, ...effectsOf(body) }));
  const matters = (name: string, way: "assigned" | "mutated"): boolean =>
    effects.some((each) => each.name === name && each[way].some((field) => read?.has(field) ?? true));

  const members: Subject["members"] = new Map();
  for (const { name, owner } of membersOf(lineage).toReversed()) {
    const reached = new Set([name]);
    for (const caller of reached)
      for (const each of effects) if (each.name === caller) for (const callee of each.calls) reached.add(callee);
    members.set(name, {
      declaredIn: `${owner.module.file}:${owner.name}`,
      calls: [...reached].slice(1),
      writers: [...reached].filter((each) => matters(each, "assigned")),
    });
  }
  const seemsToWrite = (member: string): boolean =>
    [member, ...(members.get(member)?.calls ?? [])].some(
      (each) => matters(each, "assigned") || matters(each, "mutated"),
    );
  return { members, seemsToWrite };
}

/** The members that a function calls on `this` or `super`, and the names on the way to all that it changes. */
function effectsOf(body: Node): { calls: string[]; assigned: string[]; mutated: string[] } {
  const [calls, assigned, mutated]: [string[], Node[], Node[]] = [[], [], []];
  walk(body, (node) => {
    if (node.type === "AssignmentExpression") assigned.push(node.left);
    else if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
      assigned.push(node.argument);
    else if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      const name = keyName(node.callee.property, node.callee.computed) ?? "";
      if (/^(ThisExpression|Super)$/.test(unwrap(node.callee.object).type)) calls.push(name);
      else if (seemsToMutate(name)) mutated.push(node.callee.object);
    }
  });
  const fieldsIn = (targets: Node[]): string[] => namesIn(targets.filter(({ type }) => type !== "Identifier"));
  return { calls, assigned: fieldsIn(assigned), mutated: fieldsIn(mutated) };
}

/** It is `undefined` if a validator's code is in another file or in a type, or if it reads everything. */
function namesReadByInvariants(lineage: SourceClass[]): Set<string> | undefined {
  const names = new Set<string>();
  const code = new Map<string, Node>(membersOf(lineage).map(({ name, body }) => [name, body]));
  for (const owner of lineage) {
    for (const [name, { node }] of owner.module.declared) if (node !== owner.node) code.set(name, node);
    const { invariants = [], acrossCalls = [] } = planOf(owner) ?? {};
    for (const { check, field } of [...invariants, ...acrossCalls]) {
      if (check.type || check.unchanged.length > 0) return undefined;
      if (check.references.some((each) => each.to === "module" || (each.to === "binding" && each.binding.from)))
        return undefined;
      for (const name of [...namesIn([check.expression.node]), field?.key ?? ""]) names.add(name);
    }
  }
  for (const name of names) if (code.has(name)) for (const inner of namesIn([code.get(name)!])) names.add(inner);
  return names;
}
