// Mapped and conditional types over a type parameter. The compiler leaves those open, and has no API that fills them
// in, so they are worked out from their declarations. Each function gives `undefined` where that cannot be done.
import type ts from "typescript";
import type { Shape, Slot } from "../../model.js";
import { NUMBER, VOID } from "../../shapes.js";
import { constraintOf, declarationOf, hasObjectFlag, operandOf, partsOfType, read, resolve } from "../checker.js";
import type { Scope } from "../context.js";
import { fieldsOf } from "./keys.js";
import { distribute, fits, literalOf, optionsOf, without } from "./unions.js";

export function isComputed(scope: Scope, type: ts.Type): boolean {
  const { types } = scope.context;
  if (type.flags & types.TypeFlags.Conditional) return true;
  if (!hasObjectFlag(types, type, types.ObjectFlags.Mapped)) return false;
  if (read(type, "aliasSymbol")) return (read(type, "aliasTypeArguments") ?? []).some((each) => isOpen(scope, each));
  const hasMembers = type.getProperties().length > 0 || types.checker.getIndexInfosOfType(type).length > 0;
  return !(hasMembers && hasObjectFlag(types, type, types.ObjectFlags.Instantiated));
}

/** Whether the keys of a type, or the type as a key, depend on a type parameter. */
export function isOpen(scope: Scope, type: ts.Type): boolean {
  const is = scope.context.types.TypeFlags;
  if (type.flags & (is.UnionOrIntersection | is.TemplateLiteral))
    return partsOfType(type).some((part) => isOpen(scope, part));
  if (type.flags & is.StringMapping) return isOpen(scope, operandOf(type));
  return !!(type.flags & is.Instantiable) || isComputed(scope, type);
}

export function computedShape(scope: Scope, type: ts.Type): Shape | undefined {
  const alias = read(type, "aliasSymbol");
  if (alias) return expand(scope, alias, (read(type, "aliasTypeArguments") ?? []).map(scope.shapeOf));
  const root =
    type.flags & scope.context.types.TypeFlags.Conditional ? read(type as ts.ConditionalType, "root") : undefined;
  return evaluate(scope, root ? resolve(root.node)! : declarationOf(type.getSymbol())!);
}

const typeAt = ({ context }: Scope, node: ts.Node): ts.Type =>
  context.types.checker.getTypeFromTypeNode(node as ts.TypeNode);
const shapeAt = (scope: Scope, node: ts.Node | undefined): Shape => scope.shapeOf(node && typeAt(scope, node));
const bind = (scope: Scope, parameter: ts.Symbol, shape: Shape): Scope =>
  scope.with(new Map([[parameter, () => shape]]));
const symbolAt = ({ context }: Scope, name: ts.Node): ts.Symbol | undefined =>
  context.types.checker.getSymbolAtLocation(name);

/** An alias with its type parameters bound to `given`. */
function expand(scope: Scope, alias: ts.Symbol, given: Shape[]): Shape | undefined {
  const { typeParameters, type } = declarationOf(alias) as unknown as Partial<ts.TypeAliasDeclaration>;
  const bindings = [...(typeParameters ?? [])].map(
    (parameter, index) =>
      [symbolAt(scope, parameter.name)!, (inner: Scope) => given[index] ?? shapeAt(inner, parameter.default)] as const,
  );
  return type && evaluate(scope.with(new Map(bindings)), type);
}

function evaluate(scope: Scope, node: ts.Node): Shape | undefined {
  const { checker, SymbolFlags } = scope.context.types;
  const { checkType, typeParameter, typeName, typeArguments } = node as Partial<
    Pick<ts.ConditionalTypeNode, "checkType"> &
      Pick<ts.MappedTypeNode, "typeParameter"> &
      Pick<ts.TypeReferenceNode, "typeName" | "typeArguments">
  >;
  if (checkType) return conditional(scope, node as ts.ConditionalTypeNode);
  if (typeParameter) return mapped(scope, node as ts.MappedTypeNode);
  // One alias may stand for another, as `Omit` does for `Pick`.
  const named = typeName && symbolAt(scope, typeName);
  const target = named && named.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  if (!target || !(target.flags & SymbolFlags.TypeAlias)) return undefined;
  return expand(
    scope,
    target,
    [...(typeArguments ?? [])].map((argument) => shapeAt(scope, argument)),
  );
}

function conditional(scope: Scope, node: ts.ConditionalTypeNode): Shape | undefined {
  const { TypeFlags } = scope.context.types;
  const decide = (inner: Scope): Shape | undefined => {
    const answer = fits(shapeAt(inner, node.checkType), shapeAt(inner, node.extendsType));
    return answer === undefined ? undefined : shapeAt(inner, answer ? node.trueType : node.falseType);
  };
  const checked = typeAt(scope, node.checkType);
  if (!(checked.flags & TypeFlags.TypeParameter)) return decide(scope);
  return distribute(scope.shapeOf(checked), (option) => decide(bind(scope, checked.getSymbol()!, option)));
}

function mapped(scope: Scope, node: ts.MappedTypeNode): Shape | undefined {
  const { TypeFlags } = scope.context.types;
  const key = symbolAt(scope, node.typeParameter.name)!;
  const keys = typeAt(scope, node.typeParameter.constraint!);
  // Over `keyof T`, or over a `K extends keyof T`, a field is optional if it is so in `T`.
  const bound = keys.flags & TypeFlags.TypeParameter ? constraintOf(keys) : keys;
  const sourceType = bound && bound.flags & TypeFlags.Index ? operandOf(bound) : undefined;
  const source = sourceType && scope.shapeOf(sourceType);
  if (source && bound === keys && sourceType.flags & TypeFlags.TypeParameter && !node.nameType) {
    if (source.kind === "union")
      return distribute(source, (option) => mapped(bind(scope, sourceType.getSymbol()!, option), node));
    if (source.kind === "list" && source.form === "array")
      return { ...source, item: shapeAt(bind(scope, key, NUMBER), node.type) };
    if (
      /^(any|number|string|boolean|bigint|symbol|template)$/.test(source.kind) ||
      (source.kind === "choice" && !source.builtIn)
    )
      return source;
  }

  const before = source && fieldsOf(scope, source);
  const modifier = node.questionToken?.getText();
  const shape: Shape = { kind: "object", fields: [] };
  for (const each of optionsOf(scope.shapeOf(keys))) {
    const inner = bind(scope, key, each);
    const wasOptional = !!before?.find(({ name }) => name === literalOf(each))?.optional;
    const optional = modifier ? modifier !== "-" : wasOptional;
    const item =
      optional || wasOptional
        ? without(shapeAt(inner, node.type), (option) => option === VOID)
        : shapeAt(inner, node.type);
    for (const name of optionsOf(node.nameType ? shapeAt(inner, node.nameType) : each)) {
      if (literalOf(name) !== undefined) shape.fields.push({ name: String(literalOf(name)), shape: item, optional });
      else if (/^(string|number|template)$/.test(name.kind)) shape.index = { key: name, item };
      else return undefined;
    }
  }
  // `Readonly<T>` takes a `T`, which for a class is the only value that will do.
  const isUnchanged = (field: Slot, index: number): boolean =>
    field.name === before![index]!.name &&
    field.optional === before![index]!.optional &&
    field.shape === before![index]!.shape;
  return source?.kind === "made" && before?.length === shape.fields.length && shape.fields.every(isUnchanged)
    ? source
    : shape;
}
