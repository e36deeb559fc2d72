// What the file alone tells of a validator. The more is known, the less has to be done at each check.
import { type FunctionNode, isFunction, parametersOf, unwrap, walk } from "../source/tree.js";
import type { Check, RulePlan } from "./plan.js";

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
  return validator && !isVariadic(validator) ? parametersOf(validator).length : undefined;
}

/** Whether a function can see any number of arguments. */
export function isVariadic(target: FunctionNode): boolean {
  let readsAll = target.params.at(-1)?.type === "RestElement";
  walk(target, (node) => void (readsAll ||= node.type === "Identifier" && node.name === "arguments"));
  return readsAll;
}

/** It is `"maybe"` where only the runtime can tell. */
export type Sight = "yes" | "no" | "maybe";

/** Whether a rule's validator can see the `{ member, args, when }` of a call. */
export function seesCall({ kind, field, check }: RulePlan): Sight {
  if (kind !== "invariant" || field || check.form === "condition") return "no";
  const arity = check.method ? parametersOf(check.method).length + 1 : arityOf(check);
  if (arity !== undefined && arity < 2) return "no";
  return check.form === "own" || declaredFunction(check) ? "yes" : "maybe";
}
