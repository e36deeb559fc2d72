// Which members share code. Two that break one rule through the same code are taken to have one bug.
import { type Node, keyName, unwrap, walk } from "../../../source/tree.js";
import { seemsToMutate } from "../guesses.js";
import type { Subject } from "../model.js";
import { namesIn } from "./literals.js";
import { type SourceClass, membersOf, planOf } from "./outline.js";

export function reachOf(lineage: SourceClass[]): Subject["members"] {
  const members = membersOf(lineage);
  const read = namesReadByInvariants(lineage);
  const effects = members.map(({ name, body }) => ({ name, ...effectsOf(body) }));
  const matters = (name: string): boolean =>
    effects.some((each) => each.name === name && each.writes.some((field) => read?.has(field) ?? true));

  const reach: Subject["members"] = new Map();
  for (const { name, owner } of members.toReversed()) {
    const reached = new Set([name]);
    for (const caller of reached)
      for (const each of effects) if (each.name === caller) for (const callee of each.calls) reached.add(callee);
    const calls = [...reached].slice(1);
    const declaredIn = `${owner.module.file}:${owner.name}`;
    reach.set(name, { declaredIn, calls, writers: [...reached].filter(matters) });
  }
  return reach;
}

/** The members that a function calls on `this` or `super`, and the names on the way to all that it writes. */
function effectsOf(body: Node): { calls: string[]; writes: string[] } {
  const [calls, written]: [string[], Node[]] = [[], []];
  walk(body, (node) => {
    if (node.type === "AssignmentExpression") written.push(node.left);
    else if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
      written.push(node.argument);
    else if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      const name = keyName(node.callee.property, node.callee.computed) ?? "";
      if (/^(ThisExpression|Super)$/.test(unwrap(node.callee.object).type)) calls.push(name);
      else if (seemsToMutate(name)) written.push(node.callee.object);
    }
  });
  return { calls, writes: namesIn(written.filter(({ type }) => type !== "Identifier")) };
}

/** It is `undefined` if a validator's code is in another file. */
function namesReadByInvariants(lineage: SourceClass[]): Set<string> | undefined {
  const names = new Set<string>();
  const code = new Map<string, Node>(membersOf(lineage).map(({ name, body }) => [name, body]));
  for (const owner of lineage) {
    for (const [name, { node }] of owner.module.declared) if (node !== owner.node) code.set(name, node);
    for (const { check, field } of planOf(owner)?.invariants ?? []) {
      if (check.references.some((each) => each.to === "module" || (each.to === "binding" && each.binding.from)))
        return undefined;
      for (const name of [...namesIn([check.expression.node]), field?.key ?? ""]) names.add(name);
    }
  }
  for (const name of names) if (code.has(name)) for (const inner of namesIn([code.get(name)!])) names.add(inner);
  return names;
}
