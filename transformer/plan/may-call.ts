// Checks are turned off while a condition runs. That costs more than most conditions do, so it is done only if needed.
import { type ClassNode, type Node, isMethod, keyName, parametersOf, partsOf, unwrap, walk } from "../source/tree.js";
import type { Check } from "./plan.js";

const PLAIN = /^(Identifier|Literal|(Binary|Logical|Unary|Conditional|Parenthesized|This)Expression)$/;

/**
 * Whether a part of a condition can run code that has checks: through a call, or through a getter. `data` holds the
 * names that can be read on `this` without one.
 */
export function mayCall(part: Node, { olds }: Check, data: Set<string>): boolean {
  const readsData = (node: Node): boolean =>
    node.type === "MemberExpression" &&
    unwrap(node.object).type === "ThisExpression" &&
    data.has(keyName(node.property, node.computed)!);
  let found = false;
  walk(part, (node) => {
    // The value of an `old(x)` is there already.
    if (olds.includes(node) || readsData(node)) return false;
    found ||= !PLAIN.test(node.type);
    return !found;
  });
  return found;
}

/** The fields and parameter properties of a class's objects. A decorator could turn one into a getter. */
export function dataOf(owner: ClassNode): Set<string> {
  const names = owner.body.body.flatMap((member) => {
    if (member.type === "PropertyDefinition")
      return member.static || member.declare || member.decorators.length > 0
        ? []
        : (keyName(member.key, member.computed) ?? []);
    return (isMethod(member) ? parametersOf(member.value) : []).flatMap((parameter) => {
      const { pattern } = partsOf(parameter);
      return parameter.type === "TSParameterProperty" && pattern.type === "Identifier" ? pattern.name : [];
    });
  });
  return new Set(names);
}
