// The parameters of a signature, the fields of an object and the items of a tuple.
import type ts from "typescript";
import type { Shape, Slot } from "../../model.js";
import { ANY, VOID, unmakeable } from "../../shapes.js";
import { builtInShape, isPlatformName } from "./built-ins.js";
import { argumentsOf, declarationOf, hasNoName, isOptional, isPublic, read } from "../checker.js";
import type { Scope } from "../context.js";
import { writtenFor } from "../contracts/written.js";
import { isUnresolved } from "./primitives.js";
import { without } from "./unions.js";

/** What is optional is left out, and not given as `undefined`, which `exactOptionalPropertyTypes` forbids. */
const present = (shape: Shape): Shape => without(shape, (option) => option === VOID);

export function tupleItems(scope: Scope, type: ts.Type): Slot[] {
  const { types } = scope.context;
  const { elementFlags } = read(type as ts.TupleTypeReference, "target");
  const parts = argumentsOf(types, type);
  return elementFlags.flatMap((flags, index): Slot[] => {
    const shape = scope.shapeOf(parts[index]);
    if (flags & types.ElementFlags.Variadic) return spread("", shape);
    if (flags & types.ElementFlags.Rest) return [{ name: "", shape, optional: true, rest: true }];
    const optional = !(flags & types.ElementFlags.Required);
    return [{ name: "", shape: optional ? present(shape) : shape, optional }];
  });
}

/** The slots that `...name: shape` stands for. Of a union, only the first member is used. */
function spread(name: string, shape: Shape): Slot[] {
  if (shape.kind === "union") return spread(name, shape.options[0]!);
  if (shape.kind === "tuple") return shape.items;
  if (shape.kind === "list" || shape.kind === "any")
    return [{ name, shape: shape.kind === "list" ? shape.item : shape, optional: true, rest: true }];
  return [
    { name, shape: unmakeable(shape.name ?? name, "it is not known which arguments it stands for"), optional: false },
  ];
}

/** `type` takes the place of the symbol's own. */
export function slotOf(scope: Scope, symbol: ts.Symbol, optional: boolean, type?: ts.Type): Slot {
  const { context } = scope;
  type ??= context.types.checker.getTypeOfSymbol(symbol);
  const written = declarationOf(symbol)?.type as Partial<ts.TypeReferenceNode> | undefined;
  const typeName = (written?.typeName as ts.Identifier | undefined)?.text;
  // With no `lib` for it, a platform's type such as `URL` does not resolve.
  const isMissing = typeName !== undefined && isPlatformName(typeName) && isUnresolved(context, type);
  const shape = isMissing ? builtInShape(typeName, () => ANY)! : scope.shapeOf(type);
  return {
    name: symbol.name,
    shape: optional ? present(shape) : shape,
    optional,
    typeName,
    written: writtenFor(scope, symbol),
  };
}

export function parametersOf(scope: Scope, signature: ts.Signature): Slot[] {
  return signature.getParameters().flatMap((symbol): Slot[] => {
    const declaration = declarationOf(symbol) as ts.ParameterDeclaration | undefined;
    const optional = !!declaration && scope.context.types.checker.isOptionalParameter(declaration);
    const slot = slotOf(scope, symbol, optional);
    if (!declaration?.dotDotDotToken) return [slot];
    const { item, parts } = slot.written ?? {};
    return spread(slot.name, slot.shape).map((each, at) => ({ ...each, written: item ?? parts?.[at] }));
  });
}

/** The public properties of a type, or those of them that `picks` does. */
export function publicFields(
  scope: Scope,
  type: ts.Type,
  picks: (property: ts.Symbol) => boolean = () => true,
): Slot[] {
  const { types } = scope.context;
  if (!(type.flags & (types.TypeFlags.Object | types.TypeFlags.Intersection))) return [];
  return type
    .getProperties()
    .filter((property) => picks(property) && !hasNoName(property) && isPublic(types, property))
    .map((property) => slotOf(scope, property, isOptional(types, property)));
}
