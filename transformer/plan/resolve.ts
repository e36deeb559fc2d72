// Resolves the names in a tag's expression, and reports those that cannot work.
import type { CallExpression } from "oxc-parser";
import type { Problem } from "../diagnostics/catalogue.js";
import { type Finding, withFix } from "../source/source.js";
import {
  type Node,
  bindsThis,
  boundNames,
  closest,
  isFunction,
  parametersOf,
  parentOf,
  unwrap,
  walk,
} from "../source/tree.js";
import { type Expression, rangeIn } from "../tags/expression.js";
import type { Context, Setting } from "./context.js";
import { importedType } from "./imported-types.js";
import { warnIfMisleading } from "./misleading.js";
import { asMember, resolveOwn, resolvePrivate } from "./own-members.js";
import type { Check, Reference } from "./plan.js";

export const BUILT_INS: string[] = ["keys", "required", "min", "max", "decimals"];

/** The words that have a meaning in some conditions only. */
const ONLY_IN: Record<string, string> = {
  result: "@post",
  error: "@postThrow",
  old: "@post and @postThrow",
  unchanged: "@post and @postThrow",
};

const TYPES = /^TS(?!(As|Satisfies|NonNull|Instantiation)Expression$|TypeAssertion$)/;

export function resolveCheck(expression: Expression, setting: Setting, context: Context): Check | undefined {
  const form = setting.role === "validator" ? formOf(expression.node) : "condition";
  const check: Check = {
    tag: setting.tag,
    note: setting.note,
    expression,
    form,
    references: [],
    olds: [],
    unchanged: [],
    brands: [],
  };
  if (setting.tentative) check.tentative = true;
  const parameters = new Set(
    form === "condition" && setting.signature ? parametersOf(setting.signature).flatMap(boundNames) : [],
  );
  const isOutermost = (node: Node, test: (node: Node) => boolean): boolean => !closest(parentOf(node), test);
  const isPost = setting.role === "postcondition" || setting.role === "throw";
  /** The call of `old` or `unchanged` around a node. What it is given is evaluated on entry. */
  const onEntry = (node: Node): Node | undefined =>
    closest(parentOf(node), (around) => check.olds.includes(around) || check.unchanged.includes(around));
  let first: [Finding, Problem] | undefined;
  const refuse = (node: Node, ...problem: Problem): undefined =>
    void (first ??= [findingOf(expression, node, problem), problem]);

  function keepOnEntry(call: Node, calls: Node[]): void {
    const given = (call as CallExpression).arguments;
    if (given.length !== 1 || given[0]!.type === "SpreadElement") refuse(call, "wrongOld", "it takes one argument");
    else if (onEntry(call)) refuse(call, "wrongOld", "it is inside another");
    else calls.push(call);
  }

  function resolveName(node: Node, name: string): Reference | undefined {
    const parent = parentOf(node)!;
    const local = context.scopes.resolve(name, node);
    if (local) {
      const call = onEntry(node);
      return call && local.node.start < call.start ? refuse(node, "wrongOld", `${name} has no value then`) : undefined;
    }
    const isCalled = parent.type === "CallExpression" && parent.callee === node;
    if (isPost && name === (setting.role === "throw" ? "error" : "result")) {
      if (name === "result" && setting.isAcross) return refuse(node, "resultOnClass");
      return onEntry(node)
        ? refuse(node, "wrongOld", `there is no ${name} then`)
        : { node, to: name as "result" | "error" };
    }
    if (isPost && name === "old" && isCalled) return void keepOnEntry(parent, check.olds);
    if (parameters.has(name)) return { node, to: "parameter", name };
    const binding = context.scopes.resolve(name, setting.scope);
    if (binding && binding.kind !== "type") return { node, to: "binding", name, binding };
    const type = binding && node === unwrap(expression.node) && form === "name" && context.types.get(binding.node);
    if (type) return ((check.type = type), { node, to: "binding", name, binding });
    if (isPost && name === "unchanged" && isCalled)
      return (keepOnEntry(parent, check.unchanged), { node, to: "built-in", name });
    if (BUILT_INS.includes(name) && setting.role !== "object") return { node, to: "built-in", name };
    if (isPost && (name === "old" || name === "unchanged")) return refuse(node, "wrongOld", "it is not called");
    if (form === "condition" && Object.hasOwn(ONLY_IN, name) && !context.isGlobal(name))
      return refuse(node, "outsidePost", name, ONLY_IN[name]!);
    if (context.isGlobal(name) || (parent.type === "UnaryExpression" && parent.operator === "typeof"))
      return { node, to: "global" };
    if (name === "arguments" && !isOutermost(node, bindsThis)) return undefined;
    if (binding) return refuse(node, "typeOnlyName", name);
    const candidates = (): string[] => [...parameters, ...context.scopes.visible(setting.scope), ...BUILT_INS];
    return refuse(node, "unknownName", name, asMember(name, setting, context) ?? context.suggest(name, candidates));
  }

  walk(expression.node, (node) => {
    if (TYPES.test(node.type)) return false;
    const forbidden = forbiddenSyntax(node);
    let reference: Reference | undefined;
    if (forbidden) refuse(node, "forbiddenSyntax", forbidden);
    else if (node.type === "Identifier" && isReference(node)) reference = resolveName(node, node.name);
    else if (node.type === "PrivateIdentifier") {
      const problem = resolvePrivate(node, check, setting, context);
      if (problem) refuse(node, ...problem);
    } else if (node.type === "ImportExpression")
      reference = moduleReference(node) ?? refuse(node, "forbiddenSyntax", "an import() of anything but a string");
    else if (node.type === "ThisExpression" && isOutermost(node, bindsThis)) {
      const reason = form === "made" ? "the expression is evaluated once, for all objects" : setting.noThis;
      reference = reason ? refuse(node, "noThis", reason) : { node, to: "this" };
    }
    if (reference) check.references.push(reference);
    return true;
  });

  const problem =
    form === "own" ? resolveOwn(check, setting, context) : form === "condition" ? undefined : notAValidator(check);
  if (problem) refuse(expression.node, ...problem);
  const imported = form === "name" && importedType(check, context.source.code);
  if (imported) check.imported = imported;
  if (first) context.source.report(first[0], ...first[1]);
  else if (form === "condition" && setting.role !== "object") warnIfMisleading(check, setting, context);
  return first && !context.keepFaulty ? undefined : check;
}

/** The place of a problem with `node`, and the edit for the name that it suggests. */
function findingOf(expression: Expression, node: Node, problem: Problem): Finding {
  const range = rangeIn(expression, node);
  const near = problem[0] === "unknownName" ? problem[2] : problem[0] === "unknownMember" ? problem[3] : undefined;
  if (near === undefined) return range;
  const inner = unwrap(node);
  if (inner.type === "MemberExpression") return withFix(range, near, rangeIn(expression, inner.property));
  const parent = parentOf(node)!;
  return withFix(range, parent.type === "Property" && parent.shorthand ? `${problem[1]}: ${near}` : near);
}

function formOf(root: Node): Check["form"] {
  let node = unwrap(root);
  while (node.type === "MemberExpression" && (!node.computed || node.property.type === "Literal"))
    node = unwrap(node.object);
  if (node.type === "ThisExpression") return node === unwrap(root) ? "made" : "own";
  return node.type === "Identifier" || node.type === "ImportExpression" ? "name" : "made";
}

function isReference(node: Node): boolean {
  const parent = parentOf(node)!;
  if (parent.type === "MemberExpression") return parent.object === node || parent.computed;
  if ("key" in parent && parent.key === node) return "computed" in parent && parent.computed;
  return parent.type !== "MetaProperty" && !("label" in parent);
}

function moduleReference(node: Node & { source: Node }): Reference | undefined {
  if (node.source.type !== "Literal" || typeof node.source.value !== "string") return undefined;
  const parent = parentOf(node)!;
  const specifier = node.source.value;
  return parent.type === "MemberExpression" && !parent.computed && parent.property.type === "Identifier"
    ? { node: parent, to: "module", specifier, name: parent.property.name }
    : { node, to: "module", specifier, name: undefined };
}

function forbiddenSyntax(node: Node): string | undefined {
  const changes =
    node.type === "AssignmentExpression" ||
    node.type === "UpdateExpression" ||
    (node.type === "UnaryExpression" && node.operator === "delete");
  if (changes || node.type === "AwaitExpression" || node.type === "YieldExpression")
    return closest(node, isFunction) ? undefined : changes ? "an assignment" : "await or yield";
  // A class is strict code, which has neither `010` nor `"\1"`.
  if (node.type === "Literal" && /^0\d|^["'](\\[^]|[^\\])*\\(0\d|[1-9])/.test(node.raw ?? ""))
    return "an octal literal or escape";
  if (node.type === "MetaProperty" && node.meta.name === "import") return "import.meta";
  return (node.type === "Super" || node.type === "MetaProperty") && !closest(node, bindsThis)
    ? "super or new.target"
    : undefined;
}

function notAValidator({ expression, references: [reference] }: Check): Problem | undefined {
  const node = unwrap(expression.node);
  const whole = reference?.node === node ? reference : undefined;
  if (whole?.to === "built-in") return ["notAValidator", expression.text, "what makes a validator"];
  if (whole?.to === "module" && whole.name === undefined) return ["notAValidator", expression.text, "a module"];
  const isValue = /^(Literal|TemplateLiteral|ArrayExpression|(Binary|Unary)Expression)$/.test(node.type);
  return isValue || expression.text === "undefined" ? ["notAValidator", expression.text, "a plain value"] : undefined;
}
