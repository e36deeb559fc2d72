// The callables of a subject, from its types.
import type ts from "typescript";
import { type Draft, type Skeleton, addCallables } from "../source/complete.js";
import type { Declared } from "../source/declarations.js";
import { exportIndex } from "../source/exports.js";
import type { Module } from "../source/module.js";
import { prepareArguments } from "./arguments.js";
import { argumentsOf } from "./checker.js";
import { type Context, madeShape, scopeWith } from "./context.js";
import { describe } from "./describe.js";
import { lineageOf, makersOf, resultType, typeOf } from "./makers.js";
import { membersOfType } from "./members.js";
import { signaturesOf, typeArgumentsOf } from "./signatures.js";

export function typedFunction(context: Context, module: Module, { name }: Declared, type: ts.Type): Skeleton {
  const scope = scopeWith();
  const skeleton: Skeleton = { callables: [], standalone: [], neighbours: [], exports: context.exports };
  const holder = exportIndex(context.exports, module, name);
  const drafts = type.getCallSignatures().flatMap((signature) => {
    const typeArguments = typeArgumentsOf(context, scope, signature);
    const signatures = signaturesOf(context, scope, signature);
    return signatures.map((each): Draft => ({ form: "function", name, holder, typeArguments, ...each }));
  });
  skeleton.standalone = addCallables(skeleton, drafts, true);
  prepareArguments(context, scope, module, skeleton);
  return skeleton;
}

/** `factories` are the exported functions that return a new instance, perhaps under the type of an interface. */
export function typedClass(
  context: Context,
  module: Module,
  { name, exported }: Declared,
  type: ts.Type,
  factories: Declared[],
): Skeleton {
  const { types } = context;
  const scope = scopeWith();
  const signature =
    exported === undefined && factories[0] && typeOf(context, module, factories[0])?.getCallSignatures()[0];
  const seenAs = signature ? resultType(context, signature) : type;
  const typeArguments = argumentsOf(types, seenAs).map((argument) => describe(context, scope, argument));
  const instance = madeShape(context, name, seenAs, seenAs.getSymbol() ?? seenAs, typeArguments);
  scope.described.set(seenAs, instance);

  const skeleton: Skeleton = { instance, callables: [], standalone: [], neighbours: [], exports: context.exports };
  const makers = makersOf(context, instance, module, scope).filter(({ holder }) => {
    const { local } = context.exports[holder!]!;
    return local === name || name === "default" || factories.some((factory) => factory.name === local);
  });
  instance.makers = addCallables(skeleton, makers, true);
  instance.members = addCallables(skeleton, membersOfType(context, scope, seenAs), true);

  const holder = exportIndex(context.exports, module, name);
  const isClassType = (type.getSymbol()?.flags ?? 0) & types.SymbolFlags.Class;
  const statics = holder !== undefined && isClassType ? types.checker.getTypeOfSymbol(type.getSymbol()!) : undefined;
  const others = (statics ? membersOfType(context, scope, statics) : [])
    .filter((draft) => draft.form === "method" && !makers.some((maker) => maker.name === draft.name))
    .map((draft): Draft => ({ ...draft, form: "static", holder }));
  skeleton.standalone = addCallables(skeleton, others, true);
  const eldest = lineageOf(context, type).at(-1);
  const eldestType = eldest?.node.superClass && typeOf(context, eldest.module, { ...eldest, exported: undefined });
  skeleton.hasUntypedParent =
    !!eldestType && !eldestType.getBaseTypes()?.some((base) => !(base.flags & types.TypeFlags.Any));
  prepareArguments(context, scope, module, skeleton);
  return skeleton;
}
