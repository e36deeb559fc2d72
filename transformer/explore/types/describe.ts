// A type to a shape.
import path from "node:path";
import type ts from "typescript";
import type { Made, Shape, Slot } from "../model.js";
import { type Code, code } from "../program.js";
import { ANY, BOOLEAN, NULL, NUMBER, STRING, VOID, arrayOf, choice, made } from "../shapes.js";
import { exportIndex } from "../subjects/exports.js";
import { sourceFileOf } from "../subjects/module.js";
import { builtInShape, isBuiltIn, isPlatformName } from "./built-ins.js";
import { argumentsOf, declarationOf, fileOf, hasObjectFlag, isPublic, nameOf, partsOfType, read } from "./checker.js";
import type { Context, Scope } from "./context.js";

/** Some generic types make a new type at every level, for ever. */
const DEEPEST = 10;
/** An object with more required fields than this is a platform's or a library's, and no literal would do for it. */
const MOST_FIELDS = 60;

export function describe(context: Context, scope: Scope, type: ts.Type, depth = 0): Shape {
  const known = scope.bound.get(type) ?? scope.described.get(type);
  if (known) return known;
  if (depth > DEEPEST || scope.described.size > 5000) return made("a deeply nested type");
  const shape = primitive(context, type) ?? compound(context, scope, type, depth + 1);
  scope.described.set(type, shape);
  return shape;
}

function primitive(context: Context, type: ts.Type): Shape | undefined {
  const { TypeFlags: is, checker } = context.types;
  const { flags } = type;
  if (flags & is.Any && /error|unresolved/.test((type as { intrinsicName?: string }).intrinsicName ?? ""))
    return made(read(type, "aliasSymbol")?.name ?? "a type that does not resolve");
  if (flags & (is.Any | is.Unknown)) return ANY;
  if (flags & is.Boolean) return BOOLEAN;
  if (flags & is.Number) return NUMBER;
  if (flags & (is.String | is.StringMapping)) return STRING;
  if (flags & is.BigInt) return { kind: "bigint" };
  if (flags & is.ESSymbol) return { kind: "symbol" };
  if (flags & (is.Undefined | is.Void)) return VOID;
  if (flags & is.Null) return NULL;
  if (flags & (is.Never | is.UniqueESSymbol)) return made(checker.typeToString(type));
  if (flags & (is.BooleanLiteral | is.BigIntLiteral)) return choice(checker.typeToString(type));
  if (flags & (is.StringLiteral | is.NumberLiteral)) return { kind: "choice", values: [literal(context, type)] };
  return flags & is.Enum && !(flags & is.Union) ? NUMBER : undefined;
}

function literal({ types, modules, exports }: Context, type: ts.Type): Code {
  const value = code(JSON.stringify((type as ts.LiteralType).value));
  const member = type.flags & types.TypeFlags.EnumLiteral ? declarationOf(type.getSymbol()) : undefined;
  if (!member) return value;
  // The type of an enum with one member has the symbol of the enum.
  const [first] = (member as unknown as Partial<ts.EnumDeclaration>).members ?? [];
  const text = (node: ts.Node): string => ((node as ts.NamedDeclaration).name as ts.Identifier).text;
  const file = sourceFileOf(path.resolve(member.getSourceFile().fileName));
  const of = file === undefined ? undefined : exportIndex(exports, modules(file), text(first ? member : member.parent));
  return { ...value, member: { of, name: text(first ?? member) } };
}

function compound(context: Context, scope: Scope, type: ts.Type, depth: number): Shape {
  const { TypeFlags: is, checker } = context.types;
  const inner = (part: ts.Type): Shape => describe(context, scope, part, depth);
  const { flags } = type;
  if (flags & is.TypeParameter) {
    const constraint = type.getConstraint();
    return !constraint || takesNumbers(context, constraint) ? NUMBER : inner(constraint);
  }
  if (flags & is.NonPrimitive) return { kind: "object", fields: [{ name: "id", shape: NUMBER, optional: false }] };
  if (flags & is.Union) return union(partsOfType(type).map(inner), read(type, "aliasSymbol")?.name ?? enumName(type));
  if (flags & is.TemplateLiteral)
    return {
      kind: "template",
      texts: [...(type as ts.TemplateLiteralType).texts],
      parts: partsOfType(type).map(inner),
    };
  if (flags & is.Index) {
    const owner = inner((type as ts.IndexType).type ?? read(type as ts.TypeReference, "target"));
    const names = owner.kind === "object" ? owner.fields.map(({ name }) => JSON.stringify(name)) : [];
    return names.length > 0 ? choice(...names) : owner.kind === "object" && owner.index ? owner.index.key : STRING;
  }
  if (flags & is.IndexedAccess) {
    const access = type as ts.IndexedAccessType;
    const found = lookUp(inner(read(access, "objectType")), inner(read(access, "indexType")));
    if (found) return found;
  }
  if (flags & (is.Object | is.Intersection)) return structure(context, scope, type, depth);
  const constraint = checker.getBaseConstraintOfType(type);
  return constraint && constraint !== type ? inner(constraint) : ANY;
}

const enumName = (type: ts.Type): string | undefined => type.getSymbol()?.name;

export function takesNumbers({ types: { checker } }: Context, type: ts.Type): boolean {
  return checker.isTypeAssignableTo(checker.getNumberType(), type);
}

function lookUp(owner: Shape, key: Shape): Shape | undefined {
  if (owner.kind === "list") return owner.item;
  if (owner.kind !== "object") return undefined;
  const only = key.kind === "choice" && key.values.length === 1 ? key.values[0]!.text : undefined;
  return owner.fields.find(({ name }) => JSON.stringify(name) === only)?.shape ?? owner.index?.item;
}

/** Literals are gathered into one choice, so that ten of them do not crowd out an object. */
function union(parts: Shape[], name: string | undefined): Shape {
  const isLiteral = (part: Shape): boolean => part.kind === "choice" && !part.name && part !== VOID && part !== NULL;
  const values = parts.flatMap((part) => (part.kind === "choice" && isLiteral(part) ? part.values : []));
  const options = [...new Set(parts.filter((part) => !isLiteral(part)))];
  if (values.length > 0)
    options.unshift(`${values.map(({ text }) => text).sort()}` === "false,true" ? BOOLEAN : { kind: "choice", values });
  if (options.length > 1) return { kind: "union", options, name };
  return options[0]!.kind === "choice" ? { ...options[0]!, name } : options[0]!;
}

function structure(context: Context, scope: Scope, type: ts.Type, depth: number): Shape {
  const { types } = context;
  const { checker, TypeFlags, SymbolFlags } = types;
  const inner = (part: ts.Type | undefined): Shape => (part ? describe(context, scope, part, depth) : ANY);
  const [symbol, alias] = [type.getSymbol(), read(type, "aliasSymbol")];
  const name = alias?.name ?? (symbol && !symbol.name.startsWith("__") ? nameOf(symbol) : undefined);
  const typeArguments = argumentsOf(types, type);
  const onlyMade = (identity: ts.Symbol | ts.Type, own = name): Made =>
    madeShape(context, own ?? checker.typeToString(type), type, identity, typeArguments.map(inner));

  if (checker.isTupleType(type)) return { kind: "tuple", items: tupleItems(context, type, inner) };
  if (
    symbol &&
    name &&
    !alias &&
    (isBuiltIn(fileOf(symbol)) || (isPlatformName(name) && !sourceFileOf(fileOf(symbol))))
  )
    return builtInShape(name, (index) => inner(typeArguments[index])) ?? onlyMade(symbol);
  if (symbol && symbol.flags & SymbolFlags.Class)
    return type.getConstructSignatures().length > 0 ? made(`typeof ${name}`) : onlyMade(symbol, nameOf(symbol));
  if (checker.isArrayType(type)) return arrayOf(inner(typeArguments[0]));
  const parts = type.flags & TypeFlags.Intersection ? partsOfType(type) : [];
  const plain = parts.find(({ flags }) => !(flags & (TypeFlags.Object | TypeFlags.NonPrimitive)));
  // `T & {}` is `T`, but a primitive with a brand stands for a value that the user's code has vetted.
  if (plain) return parts.every((part) => part === plain || isEmpty(part)) ? inner(plain) : onlyMade(type);
  if (type.getConstructSignatures().length > 0) return onlyMade(type);

  // A recursive type finds this object while it is still being filled.
  const shape = made(name ?? "") as Shape;
  const fill = (whole: Shape): Shape => {
    for (const key of Object.keys(shape)) Reflect.deleteProperty(shape, key);
    return Object.assign(shape, whole, { name });
  };
  scope.described.set(type, shape);
  const signature = type.getCallSignatures().at(-1);
  if (signature) {
    const [first, second, ...rest] = signature.getParameters().map((each) => checker.getTypeOfSymbol(each));
    const parameters = parametersOf(context, scope, signature, depth);
    const pair = !!first && first === second && rest.length === 0 && !/^(i|index|idx)$/.test(parameters[1]?.name ?? "");
    return fill({ kind: "function", parameters, returns: inner(signature.getReturnType()), pair });
  }

  const properties = type.getProperties();
  const required = properties.filter(({ flags }) => !(flags & SymbolFlags.Optional));
  const iterator = required.find((property) => property.name.startsWith("__@iterator"));
  if (iterator && required.every((property) => property.name.startsWith("__@") || property.name in [])) {
    const iterates = checker.getTypeOfSymbol(iterator).getCallSignatures()[0]?.getReturnType();
    return fill(arrayOf(inner(iterates && argumentsOf(types, iterates)[0])));
  }
  const isHidden = (property: ts.Symbol): boolean =>
    /^(__@|#)/.test(property.name) || (!property.name.startsWith("_") && !isPublic(types, property));
  if (required.length > MOST_FIELDS || required.some(isHidden) || keepsState(required.filter(isMethod)))
    return onlyMade(symbol && !alias ? symbol : type);

  const [index] = checker.getIndexInfosOfType(type);
  if (properties.length === 0 && !index) {
    // `Partial<T>` of a number is a number.
    const [mapped] = hasObjectFlag(types, type, types.ObjectFlags.Mapped)
      ? (read(type, "aliasTypeArguments") ?? [])
      : [];
    if (mapped && alias?.name === "Record") {
      const [key, item] = read(type, "aliasTypeArguments")!.map(inner);
      return fill({ kind: "object", fields: [], index: { key: key!, item: item! } });
    }
    return mapped ? inner(mapped) : ANY;
  }
  const usable = properties.filter(
    (each) => !isHidden(each) && (required.includes(each) || properties.length <= MOST_FIELDS),
  );
  const valueType = index && (index.type ?? (index as { valueType?: ts.Type }).valueType);
  return fill({
    kind: "object",
    fields: usable.map((property) => slotOf(context, scope, property, !required.includes(property), depth)),
    index: index && { key: inner(index.keyType), item: inner(valueType) },
  });

  function isMethod(property: ts.Symbol): boolean {
    return checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
  }
}

const isEmpty = (type: ts.Type): boolean => type.getProperties().length === 0;

/** Whether an interface reads back what was written to it, as a repository does. Constant functions would be a lie. */
function keepsState(methods: ts.Symbol[]): boolean {
  const has = (verbs: RegExp): boolean => methods.some(({ name }) => verbs.test(name));
  return (
    has(/^(get|find|load|read|has|list|all|exists|count|size|pop|take)(?![a-z])/) &&
    has(/^(set|save|put|write|add|insert|store|delete|remove|update|push|create)(?![a-z])/)
  );
}

/** There is one shape for each class and list of type arguments, so that a result can be matched with a parameter. */
export function madeShape(
  { origins }: Context,
  name: string,
  type: ts.Type,
  identity: ts.Symbol | ts.Type,
  shapes: Shape[],
): Made {
  const typeArguments = shapes.map((shape) => (shape === ANY ? NUMBER : shape));
  for (const [shape, origin] of origins)
    if (origin.identity === identity && origin.typeArguments.every((each, index) => each === typeArguments[index]))
      return shape;
  const shape = made(name);
  origins.set(shape, { type, identity, typeArguments });
  return shape;
}

function tupleItems({ types }: Context, type: ts.Type, inner: (part: ts.Type) => Shape): Slot[] {
  const { elementFlags } = read(type as ts.TupleTypeReference, "target");
  const parts = argumentsOf(types, type);
  return elementFlags.map((flags, index) => {
    const [shape, rest] = [inner(parts[index]!), !!(flags & types.ElementFlags.Variable)];
    const item = flags & types.ElementFlags.Variadic && shape.kind === "list" ? shape.item : shape;
    return { name: "", shape: item, optional: !(flags & types.ElementFlags.Required), rest };
  });
}

export function slotOf(context: Context, scope: Scope, symbol: ts.Symbol, optional: boolean, depth = 0): Slot {
  const type = context.types.checker.getTypeOfSymbol(symbol);
  let shape = describe(context, scope, type, depth);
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

export function parametersOf(context: Context, scope: Scope, signature: ts.Signature, depth = 0): Slot[] {
  return signature.getParameters().flatMap((symbol): Slot[] => {
    const declaration = declarationOf(symbol) as ts.ParameterDeclaration | undefined;
    const optional = !!declaration && context.types.checker.isOptionalParameter(declaration);
    const slot = slotOf(context, scope, symbol, optional, depth);
    if (!declaration?.dotDotDotToken) return [slot];
    if (slot.shape.kind === "tuple") return slot.shape.items;
    return [{ name: slot.name, shape: slot.shape.kind === "list" ? slot.shape.item : ANY, optional: true, rest: true }];
  });
}
