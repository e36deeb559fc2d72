// The shapes of object types: the platform's, classes, interfaces, functions and plain objects.
import type ts from "typescript";
import type { Made, Shape } from "../../model.js";
import { arrayOf, made, unmakeable } from "../../shapes.js";
import { builtInShape, isPlatformType } from "./built-ins.js";
import { argumentsOf, hasNoName, isOptional, isPublic, itemOf, nameOf, partsOfType, read } from "../checker.js";
import { type Scope, madeShape } from "../context.js";
import { functionShape } from "./functions.js";
import { slotOf, tupleItems } from "./slots.js";

/** An object with more optional fields than this is given none of them. */
const MOST_OPTIONAL_FIELDS = 60;

export function structureShape(scope: Scope, type: ts.Type): Shape {
  const { types } = scope.context;
  const { checker } = types;
  if (checker.isTupleType(type)) return { kind: "tuple", items: tupleItems(scope, type) };
  if (type.getConstructSignatures().length > 0)
    return unmakeable(checker.typeToString(type), "it is a class itself, and not an instance");
  const symbol = namedSymbolOf(type);
  const isPlatforms = !!symbol && isPlatformType(symbol);
  if (!isPlatforms && holdsClass(scope, type)) return onlyMade(scope, type);

  // A recursive type finds this object while it is still being filled.
  const name = read(type, "aliasSymbol")?.name ?? (symbol && nameOf(symbol));
  const shape: Shape = made(name ?? "");
  const builtIn =
    isPlatforms &&
    builtInShape(
      symbol.name,
      (index) => (scope.described.set(type, shape), scope.shapeOf(argumentsOf(types, type)[index])),
    );
  const required = builtIn ? [] : type.getProperties().filter((property) => !isOptional(types, property));
  const iterator = builtIn ? undefined : iteratorOf(scope, required);
  if (!builtIn && !iterator) {
    const isHidden = (property: ts.Symbol): boolean =>
      hasNoName(property) || (!property.name.startsWith("_") && !isPublic(types, property));
    if (required.some(isHidden) || (required.length > 0 && type.getCallSignatures().length > 0))
      return onlyMade(scope, type);
    const hasMethods = required.some((property) => checker.getTypeOfSymbol(property).getCallSignatures().length > 0);
    // The platform's objects are known by more than their members, so no stub will do for one.
    if (hasMethods && name) return onlyMade(scope, type, !isPlatforms);
  }
  scope.described.set(type, shape);
  const whole =
    builtIn ||
    (iterator
      ? arrayOf(scope.shapeOf(argumentsOf(types, iterator)[0]))
      : (functionShape(scope, type) ?? objectShape(scope, type)));
  // There must be only one of each primitive.
  if (/^(number|string|boolean)$/.test(whole.kind)) return whole;
  for (const key of Object.keys(shape)) Reflect.deleteProperty(shape, key);
  return Object.assign(shape, whole, { name });
}

/** The symbol of a class or an interface, as against that of a type which is written out. */
function namedSymbolOf(type: ts.Type): ts.Symbol | undefined {
  const symbol = type.getSymbol();
  return symbol?.name.startsWith("__") ? undefined : symbol;
}

/** The shape of a type whose values are to come from the user's code. */
export function onlyMade(scope: Scope, type: ts.Type, canBeStubbed = false): Made {
  const { types } = scope.context;
  const [symbol, alias] = [namedSymbolOf(type), read(type, "aliasSymbol")];
  const typeArguments = (symbol ? argumentsOf(types, type) : (read(type, "aliasTypeArguments") ?? [])).map(
    scope.shapeOf,
  );
  const name = symbol ? nameOf(symbol) : (alias?.name ?? types.checker.typeToString(type));
  return madeShape(name, { type, scope, identity: symbol ?? alias ?? type, typeArguments, canBeStubbed });
}

/** Whether a type is a class, or joins more to a class or to one of the platform's objects. */
function holdsClass(scope: Scope, type: ts.Type): boolean {
  const { TypeFlags, SymbolFlags } = scope.context.types;
  const isIntersection = !!(type.flags & TypeFlags.Intersection);
  return (isIntersection ? partsOfType(type) : [type]).some((part) => {
    const symbol = namedSymbolOf(part);
    return (
      symbol &&
      (symbol.flags & SymbolFlags.Class || (isIntersection && isPlatformType(symbol) && symbol.name !== "Error"))
    );
  });
}

/** The iterator of a home-made iterable that asks for nothing more than an array has. */
function iteratorOf({ context: { types } }: Scope, required: ts.Symbol[]): ts.Type | undefined {
  const iterator = required.find(({ name }) => name.startsWith("__@iterator"));
  if (
    !iterator ||
    !required.every(
      (each) =>
        each === iterator || each.name === "length" || (isPlatformType(each) && (hasNoName(each) || each.name in [])),
    )
  )
    return undefined;
  return types.checker.getTypeOfSymbol(iterator).getCallSignatures()[0]?.getReturnType();
}

export function objectShape(scope: Scope, type: ts.Type): Shape {
  const { types } = scope.context;
  const properties = type.getProperties().filter((property) => !hasNoName(property));
  const required = properties.filter((property) => !isOptional(types, property));
  const usable = properties.length - required.length > MOST_OPTIONAL_FIELDS ? required : properties;
  // With two index signatures, a key that fits both would need a value that does.
  const [index, second] = types.checker.getIndexInfosOfType(type);
  const key = index && !second ? scope.shapeOf(index.keyType) : undefined;
  return {
    kind: "object",
    fields: usable.map((property) => slotOf(scope, property, isOptional(types, property))),
    index: key && key.kind !== "symbol" ? { key, item: scope.shapeOf(itemOf(index!)) } : undefined,
  };
}
