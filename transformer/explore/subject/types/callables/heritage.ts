// From declarations to their types and back, and what a type extends or implements.
import type ts from "typescript";
import { isClass } from "../../../../source/tree.js";
import type { Declared } from "../../source/declarations.js";
import { type Module, declarationFileOf } from "../../source/module.js";
import type { SourceClass } from "../../source/outline.js";
import { isPlatformType } from "../shapes/built-ins.js";
import { argumentsOf, declarationOf, fileOf, nameOf, parentsOf, partsOfType, read, typeEndingAt } from "../checker.js";
import type { Context, Origin } from "../context.js";
import { taggedTypesOf } from "../contracts/tagged.js";

/** The type of what a module declares. A declaration file beside it comes first. */
export function typeOf({ types, sources }: Context, module: Module, { name, node }: Declared): ts.Type | undefined {
  const beside = declarationFileOf(module.file);
  const declared = beside === undefined ? undefined : sources.modules(beside).declared.get(name);
  return (declared && typeEndingAt(types, beside!, declared.node.end)) ?? typeEndingAt(types, module.file, node.end);
}

/** The project's module that declares a symbol. */
export function moduleOf({ sources }: Context, symbol: ts.Symbol | undefined): Module | undefined {
  const file = symbol && sources.sourceFileOf(fileOf(symbol));
  return file ? sources.modules(file) : undefined;
}

/** The classes of the project that a type is or extends, nearest first. */
export function lineageOf(context: Context, type: ts.Type): SourceClass[] {
  const { checker, TypeFlags, SymbolFlags } = context.types;
  if (type.flags & TypeFlags.Intersection) return partsOfType(type).flatMap((part) => lineageOf(context, part));
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return [];
  const [module, name, end] = [moduleOf(context, symbol), nameOf(symbol), declarationOf(symbol)?.end];
  // A mixin's class is not at the top of its file.
  const node = module?.declared.get(name)?.node ?? module?.plan.classes.find((plan) => plan.node.end === end)?.node;
  const bases = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
  const own =
    module && node && isClass(node) ? [{ name, module, node, implemented: taggedTypesOf(context, type) }] : [];
  return [...own, ...bases.flatMap((base) => lineageOf(context, base))];
}

/** The type that a call gives once it is awaited, if it gives anything. */
export function resultType({ types }: Context, signature: ts.Signature): ts.Type {
  // The compiler's own helpers would wrap a generic type in `Awaited` and `NonNullable`, and so hide its name.
  const present = (type: ts.Type): ts.Type =>
    type.flags & types.TypeFlags.Union ? types.checker.getNonNullableType(type) : type;
  const type = present(signature.getReturnType());
  const symbol = type.getSymbol();
  const isPromise = symbol && /^Promise(Like)?$/.test(symbol.name) && isPlatformType(symbol);
  return isPromise ? present(argumentsOf(types, type)[0]!) : type;
}

/** The type arguments with which `type` is, extends or implements the type of an identity. It is `undefined` if it does not. */
export function argumentsAs(
  context: Context,
  type: ts.Type,
  identity: Origin["identity"],
  seen = new Set<ts.Symbol>(),
): readonly ts.Type[] | undefined {
  const { types } = context;
  const { checker, SymbolFlags, TypeFlags } = types;
  const symbol = type.getSymbol();
  if (type === identity || symbol === identity) return argumentsOf(types, type);
  if (read(type, "aliasSymbol") === identity) return read(type, "aliasTypeArguments") ?? [];
  const isNamed = symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) && !seen.has(symbol);
  const parents = type.flags & TypeFlags.Intersection ? partsOfType(type) : isNamed ? parentsOf(types, symbol) : [];
  if (isNamed) seen.add(symbol);
  for (const parent of parents) {
    const found = argumentsAs(context, parent, identity, seen);
    if (!found) continue;
    const parameters = isNamed ? argumentsOf(types, checker.getDeclaredTypeOfSymbol(symbol)) : [];
    return found.map((argument) => argumentsOf(types, type)[parameters.indexOf(argument)] ?? argument);
  }
  return undefined;
}
