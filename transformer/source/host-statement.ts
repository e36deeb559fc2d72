import { type Node, parentOf, upFrom } from "./tree.js";

/**
 * The statement, or the expression that is an arrow function's body, before which a declaration that serves `node`
 * can go.
 */
export function hostStatement(node: Node): Node {
  for (const inner of upFrom(node)) {
    const outer = parentOf(inner)!;
    if (outer.type === "ArrowFunctionExpression" && outer.body === inner) return inner;
    const isStatement = /(Statement|Declaration|^TSDeclareFunction|^TSExportAssignment)$/.test(inner.type);
    const inHead =
      inner.type === "VariableDeclaration" && outer.type.startsWith("For") && (outer as { body: Node }).body !== inner;
    if (isStatement && !inHead && !/^(Export|LabeledStatement)/.test(outer.type)) return inner;
  }
  throw new Error("A node outside any statement.");
}
