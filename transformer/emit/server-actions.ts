// React's compilers refuse `this` and `arguments` in a server function, and send what it closes over to the browser.
import { type FunctionNode, type Node, closest, isFunction, parentOf, statementsOf, upFrom } from "../source/tree.js";

const DIRECTIVE = /^use (server|cache)\b/;

const hasDirective = (block: Node | null | undefined): boolean =>
  !!block && (statementsOf(block) ?? []).some((node) => "directive" in node && DIRECTIVE.test(node.directive ?? ""));

/** Whether a function is a Server Action or a cached function, or an arrow function inside one. */
export function isServerAction(target: FunctionNode): boolean {
  for (const node of upFrom(target)) {
    if (!isFunction(node)) continue;
    if (hasDirective(node.body)) return true;
    if (node.type !== "ArrowFunctionExpression" && closest(parentOf(node), isFunction)) return false;
  }
  const outermost = [...upFrom(target)].findLast(isFunction)!;
  return outermost.async && hasDirective(closest(target, ({ type }) => type === "Program"));
}

/** Whether it is one that is written inside another function, such as a component. */
export const isInlineServerAction = (target: FunctionNode): boolean =>
  hasDirective(target.body) && !!closest(parentOf(target), isFunction);

/** Whether a member of a class is one. A directive at the top of the file makes none of these. */
export const isServerMember = (target: FunctionNode | undefined): boolean => hasDirective(target?.body);
