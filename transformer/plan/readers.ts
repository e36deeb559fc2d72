// Which getters and arrow functions may compute a derived value, as `total = computed(() => this.sum())` does.
import type { ArrowFunctionExpression } from "oxc-parser";
import {
  type Node,
  closest,
  holderOf,
  isField,
  isFunction,
  isMethod,
  keyName,
  parentOf,
  unwrap,
} from "../source/tree.js";
import { assignedClass } from "../tags/attach.js";
import { assignedKey } from "./hierarchy.js";
import type { ClassPlan, Reader } from "./plan.js";

/** An arrow function may if it is handed to a call as the object is made, or to one whose result the object keeps. */
export function arrowReader(body: ArrowFunctionExpression, plan: ClassPlan): Reader | undefined {
  // Vue's writable form is `computed({ get: () => … })`.
  const call = closest(holderOf(body), ({ type }) => type !== "Property" && type !== "ObjectExpression")!;
  if (body.async || (call.type !== "CallExpression" && call.type !== "NewExpression")) return undefined;
  const keeps = (node: Node): boolean =>
    isField(node) || (node.type === "AssignmentExpression" && !!assignedClass(node));
  const holder = closest(call, (node) => keeps(node) || isFunction(node))!;
  if (holder.type === "AssignmentExpression")
    return { body, isRead: isReadByConditions(plan, assignedKey(holder), isValueOfBox) };
  if (isField(holder))
    return { body, isRead: isReadByConditions(plan, keyName(holder.key, holder.computed), isValueOfBox) };
  const member = parentOf(holder)!;
  return isMethod(member) && member.kind === "constructor" ? { body, isRead: false } : undefined;
}

/** Whether an `@invariant` of the class reads `this.name`, in a way that `isUse` accepts. */
export function isReadByConditions(
  plan: ClassPlan,
  name: string | undefined,
  isUse = (_read: Node): boolean => true,
): boolean {
  return plan.invariants.some(({ check }) =>
    check.references.some(({ node, to }) => {
      const read = to === "this" && check.form === "condition" ? holderOf(node) : undefined;
      return (
        read?.type === "MemberExpression" &&
        name !== undefined &&
        keyName(read.property, read.computed) === name &&
        isUse(read)
      );
    }),
  );
}

/** Libraries give a derived value as `.value`, `.get()` or `.peek()`, or by a call. Any other use runs no callback. */
function isValueOfBox(read: Node): boolean {
  const use = holderOf(read);
  if (use?.type === "CallExpression") return unwrap(use.callee) === read;
  return use?.type === "MemberExpression" && /^(value|get|peek)$/.test(keyName(use.property, use.computed) ?? "");
}
