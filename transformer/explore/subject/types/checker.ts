// One view of the checkers of TypeScript 5, 6 and 7. They agree on most names, so it has the types of 6.
import type ts from "typescript";

export type Flags = Pick<typeof ts, "TypeFlags" | "SymbolFlags" | "ModifierFlags" | "ElementFlags" | "ObjectFlags">;

export interface Types extends Flags {
  checker: ts.TypeChecker;
  sourceFile(file: string): ts.SourceFile | undefined;
  modifiersOf(node: ts.Declaration): ts.ModifierFlags;
}

/** What is a property such as `types` in TypeScript 6 is a method such as `getTypes` in 7. */
export function read<Holder extends object, Key extends keyof Holder & string>(holder: Holder, key: Key): Holder[Key] {
  const getter = (holder as Record<string, unknown>)[`get${key[0]!.toUpperCase()}${key.slice(1)}`];
  return typeof getter === "function" ? getter.call(holder) : holder[key];
}

/** The fields that some kinds of declaration have. */
export type Declaration = ts.Declaration & Partial<Omit<ts.ParameterDeclaration, "kind" | "parent">>;

/** What TypeScript 6 keeps in a field with one name, 7 gives through a getter with another. */
export const operandOf = (type: ts.Type): ts.Type =>
  (type as ts.IndexType).type ?? read(type as ts.TypeReference, "target");
export const itemOf = (index: ts.IndexInfo): ts.Type => index.type ?? (index as { valueType?: ts.Type }).valueType;

/** As it is declared. TypeScript 6 gives `string | number | symbol` for `keyof T`, but keeps the declared one in a field. */
export function constraintOf(parameter: ts.Type): ts.Type | undefined {
  const given = parameter.getConstraint();
  const { constraint } = parameter as { constraint?: unknown };
  return given && typeof constraint === "object" ? (constraint as ts.Type) : given;
}

/** TypeScript 7 gives a handle in place of a node. */
export function resolve(node: ts.Node | undefined): Declaration | undefined {
  return (node && "resolve" in node ? (node.resolve as () => ts.Node)() : node) as Declaration | undefined;
}

export function declarationOf(owner: ts.Symbol | ts.Signature | undefined): Declaration | undefined {
  if (!owner || !("name" in owner)) return resolve(owner?.declaration);
  return resolve(owner.valueDeclaration ?? owner.declarations?.[0]);
}

export const fileOf = (symbol: ts.Symbol | undefined): string => declarationOf(symbol)?.getSourceFile().fileName ?? "";

/** A class's name, even where it is the default export. */
export function nameOf(symbol: ts.Symbol): string {
  const declared = (declarationOf(symbol)?.name as ts.Identifier | undefined)?.text;
  return declared ?? symbol.name;
}

export function isPublic(types: Types, owner: ts.Symbol | ts.Signature): boolean {
  const declaration = declarationOf(owner);
  if ("name" in owner && /^(#|_(?!_@))/.test(owner.name)) return false;
  return !declaration || !(types.modifiersOf(declaration) & types.ModifierFlags.NonPublicAccessibilityModifier);
}

export const isOptional = (types: Types, property: ts.Symbol): boolean =>
  !!(property.flags & types.SymbolFlags.Optional);

/** Whether a property's key is a symbol, or a private name. */
export const hasNoName = ({ name }: ts.Symbol): boolean => /^(__@|__#|#)/.test(name);

export const partsOfType = (type: ts.Type): readonly ts.Type[] => read(type as ts.UnionType, "types");

export function hasObjectFlag(types: Types, type: ts.Type, flag: ts.ObjectFlags): boolean {
  return !!(type.flags & types.TypeFlags.Object && (type as ts.ObjectType).objectFlags & flag);
}

export function argumentsOf(types: Types, type: ts.Type): readonly ts.Type[] {
  if (!hasObjectFlag(types, type, types.ObjectFlags.Reference)) return [];
  const target = read(type as ts.TypeReference, "target");
  const all = types.checker.getTypeArguments(type as ts.TypeReference);
  // The list may end in the type of `this`.
  return all.slice(0, types.checker.isTupleType(type) ? undefined : (read(target, "typeParameters")?.length ?? 0));
}

/** The type of the outermost class, interface or function that ends at an offset. For a class, that of an instance. */
export function typeEndingAt(types: Types, file: string, end: number): ts.Type | undefined {
  const find = (node: ts.Node): ts.Node | undefined => {
    if (node.pos >= end || node.end < end) return undefined;
    const { members, parameters } = node as { members?: unknown; parameters?: unknown };
    return node.end === end && (members ?? parameters) ? node : node.forEachChild(find);
  };
  const node = types.sourceFile(file)?.forEachChild(find);
  const type = node && types.checker.getTypeAtLocation(node);
  const symbol = type?.getSymbol();
  return symbol && symbol.flags & types.SymbolFlags.Class ? types.checker.getDeclaredTypeOfSymbol(symbol) : type;
}

/** What a class or an interface extends or implements. */
export function parentsOf({ checker }: Types, symbol: ts.Symbol): ts.Type[] {
  const clauses = (symbol.declarations ?? []).flatMap((each) => [
    ...((resolve(each) as unknown as ts.ClassDeclaration).heritageClauses ?? []),
  ]);
  const named = clauses.flatMap((clause) => [...clause.types].map((node) => checker.getTypeAtLocation(node)));
  return [...(checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? []), ...named];
}
