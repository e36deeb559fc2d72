// What a function returns.
import { type FunctionNode, type Node, keyName, unwrap, walkOwnCode } from "../source/tree.js";

export function returnedExpressions({ body }: FunctionNode): Node[] {
  if (body!.type !== "BlockStatement") return [body!];
  const found: Node[] = [];
  walkOwnCode(body!, (node) => void (node.type === "ReturnStatement" && node.argument && found.push(node.argument)));
  return found;
}

/** Whether an expression is `this.name(…)`, with one of these names. */
export function callsOneOf(names: Set<string> | undefined, expression: Node): boolean {
  const call = unwrap(expression);
  const callee = call.type === "CallExpression" ? unwrap(call.callee) : undefined;
  if (callee?.type !== "MemberExpression" || unwrap(callee.object).type !== "ThisExpression") return false;
  return !!names?.has(keyName(callee.property, callee.computed)!);
}

export const mayBePromise = (expression: Node): boolean =>
  /^(Identifier|(Call|New|Member|Chain|Conditional|Logical|Assignment|Sequence)Expression)$/.test(
    unwrap(expression).type,
  );
