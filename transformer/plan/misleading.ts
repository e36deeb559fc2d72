// Warns of a condition that runs, but cannot test what it seems to.
import { withFix } from "../source/source.js";
import {
  type FunctionNode,
  type Node,
  holderOf,
  isField,
  isFunction,
  isMethod,
  keyName,
  parametersOf,
  partsOf,
  unwrap,
  walk,
} from "../source/tree.js";
import { rangeIn, sourceOf } from "../tags/expression.js";
import type { Context, Setting } from "./context.js";
import type { Check } from "./plan.js";

const isOrdering = (node: Node): boolean => node.type === "BinaryExpression" && /^[<>]=?$/.test(node.operator);

export function warnIfMisleading(check: Check, setting: Setting, context: Context): void {
  const { expression } = check;
  const text = (node: Node): string => sourceOf(expression, node);
  const warn = (node: Node, why: string, meant: string, isWhole = true): void => {
    const range = rangeIn(expression, node);
    context.source.report(isWhole ? withFix(range, meant) : range, "misleadingCondition", text(node), why, meant);
  };
  const root = unwrap(expression.node);
  if (root.type === "ArrowFunctionExpression") {
    const isSlip = /^[\w$]+\s*=>\s*[-\d]/.test(text(root));
    return warn(
      root,
      "is a function, which is always truthy",
      isSlip ? text(root).replace("=>", ">=") : text(root.body),
      isSlip,
    );
  }

  walk(expression.node, (node) => {
    if (
      node.type === "BinaryExpression" &&
      isOrdering(node) &&
      node.left.type === "BinaryExpression" &&
      isOrdering(node.left)
    ) {
      const meant = `${text(node.left)} && ${text(node.left.right)} ${node.operator} ${text(node.right)}`;
      warn(node, "compares true or false with its last term", meant);
      return false;
    }
    const named = namedFunction(node, check, setting, context);
    // `this.hook && this.hook()` asks whether there is one.
    if (!named || !isTested(node, root) || expression.source.includes(`${text(node)}(`)) return true;
    const needsArguments = parametersOf(named)
      .map(partsOf)
      .some(({ optional, fallback, rest }) => !optional && !fallback && !rest);
    warn(node, "is a function that is never called", `${text(node)}(${needsArguments ? "…" : ""})`, !needsArguments);
    return false;
  });
}

/** The function or method that a name or `this.name` stands for, if this file declares it for good. */
function namedFunction(node: Node, check: Check, setting: Setting, { hierarchy }: Context): FunctionNode | undefined {
  const reference = check.references.find(
    (each) => each.node === (node.type === "MemberExpression" ? node.object : node),
  );
  let value: Node | null | undefined;
  if (node.type === "Identifier" && reference?.to === "binding") {
    const { kind, node: declaration } = reference.binding;
    value =
      kind === "const" && declaration.type === "VariableDeclarator"
        ? declaration.init
        : kind === "function"
          ? declaration
          : undefined;
  } else if (node.type === "MemberExpression" && reference?.to === "this" && setting.owner) {
    const name = keyName(node.property, node.computed)!;
    const tables = hierarchy
      .lineage(setting.owner)
      .map((type) => hierarchy.outline(type)[setting.static ? "statics" : "instance"]);
    const member = tables.find((table) => table.has(name))?.get(name);
    if (member && isMethod(member)) value = member.kind === "method" && !member.optional ? member.value : undefined;
    // A field whose type is written out may be set to `null` later.
    else if (member && isField(member) && !member.typeAnnotation && !member.optional) value = member.value;
  }
  const inner = value && unwrap(value);
  return inner && isFunction(inner) ? inner : undefined;
}

/** Whether a value is taken for true or false, or for a number. A function that is passed on or compared is not. */
function isTested(node: Node, root: Node): boolean {
  if (node === root) return true;
  const holder = holderOf(node)!;
  if (holder.type === "UnaryExpression") return holder.operator === "!";
  if (holder.type === "ConditionalExpression" && unwrap(holder.test) === node) return true;
  if (holder.type === "LogicalExpression" || holder.type === "ConditionalExpression") return isTested(holder, root);
  if (holder.type !== "BinaryExpression" || holder.operator.startsWith("in")) return false;
  const other = unwrap(unwrap(holder.left) === node ? holder.right : holder.left);
  return !/^[=!]=/.test(holder.operator) || (other.type === "Literal" && other.raw !== "null");
}
