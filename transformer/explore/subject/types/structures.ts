// The shapes of object types: the platform's, classes, functions and plain objects.
import type ts from "typescript";
import type { Shape } from "../model.js";
import { ANY, arrayOf, made } from "../shapes.js";
import { sourceFileOf } from "../source/module.js";
import { builtInShape, isBuiltIn, isPlatformName } from "./built-ins.js";
import { argumentsOf, fileOf, hasObjectFlag, isPublic, nameOf, partsOfType, read } from "./checker.js";
import { type Context, type Describer, type Scope, madeShape } from "./context.js";
import { parametersOf, slotOf, tupleItems } from "./slots.js";

/** An object with more fields than this is a platform's or a library's, and no literal would do for it. */
const MOST_FIELDS = 60;

export function structureShape(context: Context, scope: Scope, inner: Describer, type: ts.Type): Shape {
  const { types } = context;
  const { checker, TypeFlags, SymbolFlags } = types;
  const symbol = type.getSymbol();
  const own = symbol && !symbol.name.startsWith("__") ? nameOf(symbol) : undefined;
  const name = read(type, "aliasSymbol")?.name ?? own;
  const typeArguments = argumentsOf(types, type);
  const onlyMade = (called = name): Shape =>
    madeShape(context, called ?? checker.typeToString(type), type, own ? symbol! : type, typeArguments.map(inner));

  if (checker.isTupleType(type)) return { kind: "tuple", items: tupleItems(context, inner, type) };
  if (type.getConstructSignatures().length > 0) return made(checker.typeToString(type));
  const parts = type.flags & TypeFlags.Intersection ? partsOfType(type) : [];
  const plain = parts.find(({ flags }) => !(flags & (TypeFlags.Object | TypeFlags.NonPrimitive)));
  // `T & {}` is `T`, but a primitive with a brand stands for a value that the user's code has vetted.
  if (plain)
    return parts.every((part) => part === plain || part.getProperties().length === 0) ? inner(plain) : onlyMade();
  const isPlatforms = own && (isBuiltIn(fileOf(symbol)) || (isPlatformName(own) && !sourceFileOf(fileOf(symbol))));
  if (!isPlatforms && symbol && symbol.flags & SymbolFlags.Class) return onlyMade(own);

  // A recursive type finds this object while it is still being filled.
  const shape: Shape = made(name ?? "");
  scope.described.set(type, shape);
  const whole = isPlatforms
    ? builtInShape(own, (index) => inner(typeArguments[index]))
    : (functionShape(context, inner, type) ?? iterableShape(context, inner, type) ?? objectShape(context, inner, type));
  // There must be only one of each primitive, and of each class.
  if (!whole || /^(any|number|string|made)$/.test(whole.kind)) return whole ?? onlyMade();
  for (const key of Object.keys(shape)) Reflect.deleteProperty(shape, key);
  return Object.assign(shape, whole, { name });
}

function functionShape(context: Context, inner: Describer, type: ts.Type): Shape | undefined {
  const signature = type.getCallSignatures().at(-1);
  if (!signature) return undefined;
  const [first, second, ...rest] = signature.getParameters().map((each) => context.types.checker.getTypeOfSymbol(each));
  const parameters = parametersOf(context, inner, signature);
  const pair = !!first && first === second && rest.length === 0 && !/^(i|index|idx)$/.test(parameters[1]?.name ?? "");
  return { kind: "function", parameters, returns: inner(signature.getReturnType()), pair };
}

const requiredIn = ({ types }: Context, type: ts.Type): ts.Symbol[] =>
  type.getProperties().filter(({ flags }) => !(flags & types.SymbolFlags.Optional));

/** An array will do for a home-made iterable that asks for nothing more than an array has. */
function iterableShape(context: Context, inner: Describer, type: ts.Type): Shape | undefined {
  const required = requiredIn(context, type);
  const iterator = required.find(({ name }) => name.startsWith("__@iterator"));
  if (!iterator || !required.every(({ name }) => name.startsWith("__@") || name in [])) return undefined;
  const iterates = context.types.checker.getTypeOfSymbol(iterator).getCallSignatures()[0]?.getReturnType();
  return arrayOf(inner(iterates && argumentsOf(context.types, iterates)[0]));
}

/** It is `undefined` where no object literal would do. */
function objectShape(context: Context, inner: Describer, type: ts.Type): Shape | undefined {
  const { types } = context;
  const [properties, required] = [type.getProperties(), requiredIn(context, type)];
  const isHidden = (property: ts.Symbol): boolean =>
    /^(__@|#)/.test(property.name) || (!property.name.startsWith("_") && !isPublic(types, property));
  const isMethod = (property: ts.Symbol): boolean =>
    types.checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
  if (required.length > MOST_FIELDS || required.some(isHidden) || keepsState(required.filter(isMethod)))
    return undefined;

  const [index] = types.checker.getIndexInfosOfType(type);
  if (properties.length === 0 && !index) {
    // A mapped type over a type parameter has no fields yet. `Partial<T>` of a number is a number.
    const isMapped = hasObjectFlag(types, type, types.ObjectFlags.Mapped);
    const [first = ANY, item] = isMapped ? (read(type, "aliasTypeArguments") ?? []).map(inner) : [];
    return item && read(type, "aliasSymbol")?.name === "Record"
      ? { kind: "object", fields: [], index: { key: first, item } }
      : first;
  }
  const usable = properties.length > MOST_FIELDS ? required : properties.filter((property) => !isHidden(property));
  const item = index && (index.type ?? (index as { valueType?: ts.Type }).valueType);
  return {
    kind: "object",
    fields: usable.map((property) => slotOf(context, inner, property, !required.includes(property))),
    index: index && { key: inner(index.keyType), item: inner(item) },
  };
}

/** Whether an interface reads back what was written to it, as a repository does. Constant functions would be a lie. */
function keepsState(methods: ts.Symbol[]): boolean {
  const has = (verbs: RegExp): boolean => methods.some(({ name }) => verbs.test(name));
  return (
    has(/^(get|find|load|read|has|list|all|exists|count|size|pop|take)(?![a-z])/) &&
    has(/^(set|save|put|write|add|insert|store|delete|remove|update|push|create)(?![a-z])/)
  );
}
