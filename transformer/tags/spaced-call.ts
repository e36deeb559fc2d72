// Formatters put a space after `{@link name}`. So brackets after such a space may hold arguments, and may hold prose.
import { isStandardGlobal } from "../source/globals.js";
import type { Binding } from "../source/scope.js";
import { type Node, isFunction, parentOf, unwrap, walk, walkOwnCode } from "../source/tree.js";

export type Lookup = (name: string) => Binding | undefined;

/** Whether `call`, which was read with a space before its brackets, was meant as one. In doubt it is prose. */
export function isMeantAsCall(call: Node, lookup: Lookup, isKnown: (name: string) => boolean): boolean {
  if (call.type !== "CallExpression") return false;
  const { callee, arguments: given } = call;
  const makesValidator = callee.type === "Identifier" ? returnsFunction(lookup(callee.name)) : undefined;
  if (makesValidator !== undefined) return makesValidator;
  if (callee.type === "Identifier" && !lookup(callee.name) && isKnown(callee.name)) return true;

  // `(amount)`, `(Graph)`, `(EUR)` and `(n > 0)` say what is checked, though they parse and their names are in scope.
  const describes = (node: Node): boolean =>
    (node.type === "Identifier" && given.length === 1) ||
    (node.type === "BinaryExpression" && /^([<>=!]|in)/.test(node.operator) && !/^(<<|>>)/.test(node.operator));
  const isValue = ({ name }: { name: string }): boolean => {
    const kind = lookup(name)?.kind;
    return kind
      ? kind !== "parameter" && kind !== "type"
      : isKnown(name) || (/^([A-Z]|undefined$)/.test(name) && isStandardGlobal(name));
  };
  return !given.some(describes) && given.flatMap(namesIn).every(isValue);
}

/** What a function of this file says of itself. It is `undefined` where that leaves the matter open. */
function returnsFunction(binding: Binding | undefined): boolean | undefined {
  const held = binding?.node.type === "VariableDeclarator" ? binding.node.init : binding?.node;
  const declared = held && unwrap(held);
  if (!declared || !isFunction(declared) || !declared.body) return undefined;
  const results: Node[] = declared.body.type === "BlockStatement" ? [] : [unwrap(declared.body)];
  walkOwnCode(declared.body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) results.push(unwrap(node.argument));
  });
  if (results.some(isFunction)) return true;
  return results.every(isPrimitive) ? false : undefined;
}

function isPrimitive(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === "LogicalExpression") return isPrimitive(node.left) && isPrimitive(node.right);
  if (node.type === "ConditionalExpression") return isPrimitive(node.consequent) && isPrimitive(node.alternate);
  return /^(Literal|TemplateLiteral|(Binary|Unary)Expression)$/.test(node.type);
}

/** The variables that an argument reads outside any function. `this` counts as one that is not in scope. */
function namesIn(argument: Node): { name: string }[] {
  const names: { name: string }[] = [];
  walk(argument, (node) => {
    const parent = parentOf(node)!;
    const isKey = ("key" in parent && parent.key === node) || ("property" in parent && parent.property === node);
    if (node.type === "Identifier" && !isKey) names.push(node);
    if (node.type === "ThisExpression") names.push({ name: "" });
    return !isFunction(node);
  });
  return names;
}
