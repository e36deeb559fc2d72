// `min`, `max`, `decimals` and tagged types skip `null` and `undefined` where the declared type names them.
import type { TSTypeReference } from "oxc-parser";
import { docBefore, docTypeOfParameter, namesNullish } from "../source/doc-types.js";
import {
  type FunctionNode,
  type Node,
  boundNames,
  closest,
  holderOf,
  isField,
  isMethod,
  parametersOf,
  partsOf,
  startOf,
  typeAndValueOf,
  unwrap,
} from "../source/tree.js";
import { hostStatement } from "../source/host-statement.js";
import type { Context } from "./context.js";
import type { Callable, Check, ClassPlan, Member, TypePlan } from "./plan.js";

/** Aliases that libraries and code generators export, whose declarations are out of sight. */
const WELL_KNOWN = /^(Nullable|Nullish|Optional|(Input)?Maybe)$/;

export function markNullableFields({ node: owner, invariants }: ClassPlan, context: Context): void {
  for (const rule of invariants) {
    if (!rule.field || !skipsNull(rule.check)) continue;
    const { node, key } = rule.field;
    const declaration = key === undefined ? node : context.hierarchy.declaration(owner, key);
    if ([node, declaration ?? node].some((each) => declaresNullish(each, context))) rule.nullable = true;
  }
}

export function markNullableInType({ invariants, declarations: [node] }: TypePlan, context: Context): void {
  const own = node!.type === "TSTypeAliasDeclaration" && admitsNullish(node!.typeAnnotation, context, new Set());
  for (const rule of invariants)
    if (skipsNull(rule.check) && (rule.field ? declaresNullish(rule.field.node, context) : own)) rule.nullable = true;
}

export function markNullableArguments(callable: Callable | Member, context: Context): void {
  for (const rule of callable.rules) {
    if (rule.kind !== "arguments" || !skipsNull(rule.check)) continue;
    // A tag on one overload holds for every call, so the implementation's wider type counts too.
    const nullable = rule.signature
      ? [rule.signature, callable.body].some((each) => each && takesNullish(each, rule.parameter, context))
      : "node" in callable && declaresNullish(callable.node, context);
    if (nullable) rule.nullable = true;
  }
}

function skipsNull({ expression, type, imported, references: [first] }: Check): boolean {
  if (type ?? imported) return true;
  const root = unwrap(expression.node);
  const isBuiltIn = root.type === "CallExpression" && first?.to === "built-in" && first.node === root.callee;
  return isBuiltIn && /^(min|max|decimals)$/.test(first.name);
}

/** `index` is `undefined` for a rule on the whole function, which gets the first argument as it was passed. */
function takesNullish(signature: FunctionNode, index: number | undefined, context: Context): boolean {
  const parameter = parametersOf(signature)[index ?? 0];
  if (!parameter) return false;
  const { optional, fallback } = partsOf(parameter);
  if (declaresNullish(parameter, context) || (index === undefined && (optional || fallback))) return true;
  if (context.language !== "jsx") return false;
  const { code } = context.source;
  const holder = holderOf(signature)!;
  const documented =
    isMethod(holder) || isField(holder) || holder.type === "Property" ? holder : hostStatement(signature);
  const doc = docBefore(code, signature.start) || docBefore(code, startOf(documented));
  return namesNullish(docTypeOfParameter(doc, boundNames(parameter)[0]), code);
}

/** `node` is a field, a parameter, or an assignment to a property of `this`. */
function declaresNullish(node: Node, context: Context): boolean {
  const { type, value } = typeAndValueOf(node);
  // Where the type is left out or is declared elsewhere, a first value of `null` tells that it admits one.
  const startsAsNull = value?.type === "Literal" && value.raw === "null";
  if (type) return admitsNullish(type, context, new Set()) || (startsAsNull && type.type === "TSTypeReference");
  if (value?.type === "TSAsExpression") return admitsNullish(value.typeAnnotation, context, new Set());
  if (context.language !== "jsx") return startsAsNull;
  const { code } = context.source;
  const statement =
    node.type === "AssignmentExpression" && closest(node, (each) => each.type === "ExpressionStatement");
  const written = /@type\s*\{([^}]*)\}/.exec(docBefore(code, (statement || node).start))?.[1];
  return startsAsNull || namesNullish(written, code);
}

function admitsNullish(type: Node, context: Context, seen: Set<Node>): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const admits = (inner: Node): boolean => admitsNullish(inner, context, seen);
  if (type.type === "TSUnionType") return type.types.some(admits);
  if (type.type === "TSParenthesizedType") return admits(type.typeAnnotation);
  if (type.type !== "TSTypeReference") return /^TS(Null|Undefined|Void)Keyword$/.test(type.type);
  const name = lastName(type);
  if (/^(NonNullable|Exclude|Extract)$/.test(name)) return false;
  const alias = type.typeName.type === "Identifier" ? context.scopes.alias(name, type) : undefined;
  // A wrapper such as Sequelize's `CreationOptional<number | null>` passes its argument through.
  return (alias ? admits(alias.typeAnnotation) : WELL_KNOWN.test(name)) || !!type.typeArguments?.params.some(admits);
}

function lastName({ typeName }: TSTypeReference): string {
  return typeName.type === "TSQualifiedName"
    ? typeName.right.name
    : typeName.type === "Identifier"
      ? typeName.name
      : "";
}
