// ORMs, deserialisers and injectors call `new X()` and set the fields afterwards.
import { type ClassNode, type Node, isField, keyName } from "../source/tree.js";
import type { Hierarchy } from "./hierarchy.js";
import type { ClassPlan } from "./plan.js";

/** Whether this declares a field with `!` or `declare`, or with a decorator and no initialiser. */
export function isFilledLater(node: Node): boolean {
  return (
    isField(node) && !node.static && !node.value && (!!node.definite || !!node.declare || node.decorators.length > 0)
  );
}

/** Such fields of a class and of `ancestors`. An ancestor's private and computed names cannot be read from the class. */
export function fieldsFilledLater(
  owner: ClassNode,
  ancestors: ClassNode[],
  hierarchy: Hierarchy,
): ClassPlan["filledLater"] {
  const fields = owner.body.body
    .filter(isField)
    .filter(isFilledLater)
    .map((node) => ({ node: node as Node, key: keyName(node.key, node.computed) }));
  const declared = new Set(fields.map(({ key }) => key));
  for (const ancestor of ancestors)
    for (const [key, node] of hierarchy.outline(ancestor).instance) {
      if (!isFilledLater(node) || key.startsWith("#") || declared.has(key)) continue;
      declared.add(key);
      fields.push({ node, key });
    }
  return fields;
}
