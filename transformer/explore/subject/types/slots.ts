// The parameters of a signature, the fields of an object and the items of a tuple.
import type ts from "typescript";
import type { Slot } from "../model.js";
import { ANY, VOID } from "../shapes.js";
import { builtInShape, isPlatformName } from "./built-ins.js";
import { argumentsOf, declarationOf, read } from "./checker.js";
import type { Context, Describer } from "./context.js";

export function tupleItems({ types }: Context, inner: Describer, type: ts.Type): Slot[] {
  const { elementFlags } = read(type as ts.TupleTypeReference, "target");
  const parts = argumentsOf(types, type);
  return elementFlags.map((flags, index) => {
    const [shape, rest] = [inner(parts[index]!), !!(flags & types.ElementFlags.Variable)];
    const item = flags & types.ElementFlags.Variadic && shape.kind === "list" ? shape.item : shape;
    return { name: "", shape: item, optional: !(flags & types.ElementFlags.Required), rest };
  });
}

export function slotOf(context: Context, inner: Describer, symbol: ts.Symbol, optional: boolean): Slot {
  const type = context.types.checker.getTypeOfSymbol(symbol);
  let shape = inner(type);
  if (optional && shape.kind === "union") {
    const options = shape.options.filter((option) => option !== VOID);
    shape = options.length > 1 ? { ...shape, options } : options[0]!;
  }
  const written = declarationOf(symbol)?.type as Partial<ts.TypeReferenceNode> | undefined;
  const typeName = (written?.typeName as ts.Identifier | undefined)?.text;
  // With no `lib` for it, a platform's type such as `URL` does not resolve.
  if (shape.kind === "made" && !context.origins.has(shape) && typeName && isPlatformName(typeName))
    shape = builtInShape(typeName, () => ANY)!;
  return { name: symbol.name, shape, optional, typeName };
}

export function parametersOf(context: Context, inner: Describer, signature: ts.Signature): Slot[] {
  return signature.getParameters().flatMap((symbol): Slot[] => {
    const declaration = declarationOf(symbol) as ts.ParameterDeclaration | undefined;
    const optional = !!declaration && context.types.checker.isOptionalParameter(declaration);
    const slot = slotOf(context, inner, symbol, optional);
    if (!declaration?.dotDotDotToken) return [slot];
    if (slot.shape.kind === "tuple") return slot.shape.items;
    return [{ name: slot.name, shape: slot.shape.kind === "list" ? slot.shape.item : ANY, optional: true, rest: true }];
  });
}
