// The ways to make an instance: constructors, static factories, exported functions and subclasses.
import path from "node:path";
import type ts from "typescript";
import type { Made } from "../model.js";
import { isClass, isFunction } from "../../../source/tree.js";
import type { Draft } from "../source/complete.js";
import type { Declared } from "../source/declarations.js";
import { exportIndex } from "../source/exports.js";
import { type Module, declarationFileOf, sourceFileOf } from "../source/module.js";
import { type SourceClass, filledLater } from "../source/outline.js";
import { argumentsOf, declarationOf, fileOf, isPublic, nameOf, partsOfType, read, typeEndingAt } from "./checker.js";
import { type Context, type Origin, type Scope, scopeWith } from "./context.js";
import { describer } from "./describe.js";
import { slotOf } from "./slots.js";
import { signaturesOf, typeArgumentsOf } from "./signatures.js";

/** The type of what a module declares. A declaration file beside it comes first. */
export function typeOf({ types, modules }: Context, module: Module, { name, node }: Declared): ts.Type | undefined {
  const beside = declarationFileOf(module.file);
  const declared = beside === undefined ? undefined : modules(beside).declared.get(name);
  return (declared && typeEndingAt(types, beside!, declared.node.end)) ?? typeEndingAt(types, module.file, node.end);
}

function moduleOf({ modules }: Context, symbol: ts.Symbol | undefined): Module | undefined {
  const file = symbol && fileOf(symbol) && sourceFileOf(path.resolve(fileOf(symbol)));
  return file ? modules(file) : undefined;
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
  const own = module && node && isClass(node) ? [{ name, module, node }] : [];
  return [...own, ...bases.flatMap((base) => lineageOf(context, base))];
}

/** The type that a call gives once it is awaited, if it gives anything. */
export function resultType({ types: { checker } }: Context, signature: ts.Signature): ts.Type {
  const type = signature.getReturnType();
  return checker.getNonNullableType(checker.getAwaitedType(type) ?? type);
}

/** `near` is the subject's module, where a class that implements an interface or an abstract class may be. */
export function makersOf(context: Context, shape: Made, near: Module, base: Scope): Draft[] {
  const origin = context.origins.get(shape);
  if (!origin) return [];
  const home = moduleOf(context, read(origin.type, "aliasSymbol") ?? origin.type.getSymbol());
  const found = home ? factoriesIn(context, home, origin, base) : [];
  if (found.length > 0) return found.map((draft) => ({ ...draft, makes: shape }));

  const heirs = [...new Set([home ?? near, near])].flatMap((module) =>
    [...module.declared.values()].flatMap((declared) => {
      const type = isClass(declared.node) ? typeOf(context, module, declared) : undefined;
      if (!type || type.getSymbol() === origin.identity || !isKindOf(context, type, origin)) return [];
      return factoriesIn(context, module, { ...origin, type, identity: type.getSymbol()! }, base);
    }),
  );
  return heirs.map((draft) => ({ ...draft, makes: shape }));
}

function isKindOf(context: Context, type: ts.Type, origin: Origin): boolean {
  const name = origin.type.getSymbol()?.name;
  const declares = ({ name: own, node }: SourceClass): boolean =>
    own === name || !!node.implements?.some(({ expression }) => "name" in expression && expression.name === name);
  return lineageOf(context, type).some(declares);
}

function factoriesIn(context: Context, module: Module, origin: Origin, base: Scope): Draft[] {
  const { types, exports } = context;
  const drafts: Draft[] = [];
  const add = (form: Draft["form"], name: string, local: string, signature: ts.Signature): void => {
    const result = resultType(context, signature);
    if (form !== "new" && result !== origin.identity && result.getSymbol() !== origin.identity) return;
    const bound = argumentsOf(types, result).flatMap((argument, index) => {
      const shape = origin.typeArguments[index];
      const isOpen = shape && argument.flags & types.TypeFlags.TypeParameter;
      return isOpen && base.described.get(argument) !== shape ? [[argument, shape] as const] : [];
    });
    const scope = bound.length > 0 ? scopeWith(bound.map(([type, shape]) => [type, shape])) : base;
    const [holder, typeArguments] = [exportIndex(exports, module, local), typeArgumentsOf(context, scope, signature)];
    for (const each of signaturesOf(context, scope, signature))
      drafts.push({ form, name, holder, typeArguments, ...each });
  };

  for (const declared of module.declared.values()) {
    const { name, node, exported } = declared;
    const type = exported !== undefined && (isClass(node) || isFunction(node)) && typeOf(context, module, declared);
    if (!type) continue;
    if (isFunction(node)) for (const signature of type.getCallSignatures()) add("function", name, name, signature);
    if (!isClass(node) || type.getSymbol() !== origin.identity) continue;
    // A declaration file may describe the class as an interface, which has no constructor.
    const own = type.getSymbol()!.flags & types.SymbolFlags.Class ? type : typeEndingAt(types, module.file, node.end);
    const statics = own && types.checker.getTypeOfSymbol(own.getSymbol()!);
    for (const signature of node.abstract ? [] : (statics?.getConstructSignatures() ?? []))
      if (isPublic(types, signature)) add("new", "constructor", name, signature);
    for (const draft of drafts) if (draft.form === "new") addFields(context, base, type, draft);
    for (const property of statics?.getProperties() ?? [])
      if (isPublic(types, property))
        for (const signature of types.checker.getTypeOfSymbol(property).getCallSignatures())
          add("static", property.name, name, signature);
  }
  return drafts;
}

/** An entity is made as its framework makes it: with `new`, and then its fields are set. */
function addFields(context: Context, scope: Scope, type: ts.Type, draft: Draft): void {
  const names = draft.parameters.length === 0 ? filledLater(lineageOf(context, type)) : [];
  const fields = type
    .getProperties()
    .filter((property) => names.includes(property.name) && isPublic(context.types, property))
    .map((property) =>
      slotOf(context, describer(context, scope), property, !!(property.flags & context.types.SymbolFlags.Optional)),
    );
  if (fields.length === 0) return;
  draft.fills = true;
  draft.parameters = [{ name: "fields", shape: { kind: "object", fields }, optional: false }];
}
