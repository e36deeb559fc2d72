// What the file alone tells of a validator. The more is known, the less has to be done at each check.
import { type FunctionNode, isFunction, parametersOf, unwrap, walk } from "../source/tree.js";
import type { Check } from "./plan.js";

/** The function that a validator's name stands for, if this file declares it for good. */
export function declaredFunction({ form, expression, references: [reference] }: Check): FunctionNode | undefined {
  if (form !== "name" || reference?.to !== "binding" || reference.node !== unwrap(expression.node)) return undefined;
  const { kind, node } = reference.binding;
  const isConstant = kind === "const" && node.type === "VariableDeclarator" && node.id.type === "Identifier";
  const value = isConstant && node.init ? unwrap(node.init) : kind === "function" ? node : undefined;
  return value && isFunction(value) ? value : undefined;
}

/** Whether a declared function can tell what `this` it was called with. */
export function seesThis(validator: FunctionNode): boolean {
  let sees = false;
  walk(validator, (node) => {
    sees ||= node.type === "ThisExpression" || (node.type === "Identifier" && node.name === "eval");
  });
  return sees;
}

/** How many arguments a validator can see, if there is a limit that is known. */
export function arityOf(check: Check): number | undefined {
  const root = unwrap(check.expression.node);
  const [first] = check.references;
  if (root.type === "CallExpression" && first?.to === "built-in" && first.node === root.callee) return 1;
  const validator = declaredFunction(check);
  if (!validator) return undefined;
  const parameters = parametersOf(validator);
  let readsAll = parameters.at(-1)?.type === "RestElement";
  walk(validator, (node) => void (readsAll ||= node.type === "Identifier" && node.name === "arguments"));
  return readsAll ? undefined : parameters.length;
}
