import { type Node, isFunction, unwrap, walkOwnCode } from "../../../source/tree.js";

/** Whether `node` is a function that makes an instance of the named class, and returns it. */
export function returnsNew(node: Node, name: string): boolean {
  if (!isFunction(node) || !node.body) return false;
  const [returned, holders]: [Node[], string[]] = [[node.body], []];
  const isNew = (value: Node): boolean =>
    value.type === "NewExpression" && value.callee.type === "Identifier" && value.callee.name === name;
  walkOwnCode(node.body, (inner) => {
    if (inner.type === "ReturnStatement" && inner.argument) returned.push(inner.argument);
    if (
      inner.type === "VariableDeclarator" &&
      inner.id.type === "Identifier" &&
      inner.init &&
      isNew(unwrap(inner.init))
    )
      holders.push(inner.id.name);
  });
  return returned
    .map(unwrap)
    .some((value) => isNew(value) || (value.type === "Identifier" && holders.includes(value.name)));
}
