// The callables of a subject, from its types.
import type ts from "typescript";
import { type Draft, type Skeleton, addCallables, emptySkeleton } from "../../source/callables.js";
import type { Declared } from "../../source/declarations.js";
import { exportIndex } from "../../source/exports.js";
import type { Module } from "../../source/module.js";
import { prepareArguments } from "./arguments.js";
import { argumentsOf } from "../checker.js";
import type { Context } from "../context.js";
import { lineageOf, resultType, typeOf } from "./heritage.js";
import { makersIn } from "./makers.js";
import { membersOfType } from "./members.js";
import { createScope } from "../shapes/scope.js";
import { signaturesOf } from "./signatures.js";
import { onlyMade } from "../shapes/structures.js";
import { bindAll } from "../shapes/type-arguments.js";

export function typedFunction(context: Context, module: Module, { name }: Declared, type: ts.Type): Skeleton {
  const scope = createScope(context);
  const skeleton = emptySkeleton(context);
  const common = {
    form: "function",
    name,
    holder: exportIndex(context.exports, module, name),
    site: { module, lineage: [] },
  } satisfies Partial<Draft>;
  const signatures = type.getCallSignatures().flatMap((signature) => signaturesOf(scope, signature));
  skeleton.standalone = addCallables(
    skeleton,
    signatures.map((each) => ({ ...common, ...each })),
    true,
  );
  prepareArguments(scope, module, skeleton);
  return skeleton;
}

/** `factories` are the exported functions that return a new instance, perhaps under the type of an interface. */
export function typedClass(
  context: Context,
  module: Module,
  declared: Declared,
  type: ts.Type,
  factories: Declared[],
): Skeleton {
  const { types } = context;
  const holder = exportIndex(context.exports, module, declared.name);
  const factory =
    holder === undefined && factories[0] ? typeOf(context, module, factories[0])?.getCallSignatures()[0] : undefined;
  const seenAs = factory ? resultType(context, factory) : type;
  const scope = bindAll(createScope(context), factory ? (factory.getTypeParameters() ?? []) : argumentsOf(types, type));
  const instance = Object.assign(onlyMade(scope, seenAs), { name: declared.name });
  scope.described.set(seenAs, instance);

  const skeleton = { ...emptySkeleton(context), instance };
  const lineage = lineageOf(context, type);
  const site = { module, lineage };
  const makers = [declared, ...factories].flatMap((each) => makersIn(context, instance, module, each));
  instance.makers = addCallables(
    skeleton,
    makers.map((draft) => ({ ...draft, site })),
    true,
  );
  instance.members = addCallables(
    skeleton,
    membersOfType(scope, seenAs).map((draft) => ({ ...draft, site })),
    true,
  );

  const isClassType = (type.getSymbol()?.flags ?? 0) & types.SymbolFlags.Class;
  const statics =
    holder !== undefined && isClassType ? membersOfType(scope, types.checker.getTypeOfSymbol(type.getSymbol()!)) : [];
  const others = statics
    .filter((draft) => draft.form === "method" && !makers.some((maker) => maker.name === draft.name))
    .map((draft): Draft => ({ ...draft, form: "static", holder, site }));
  skeleton.standalone = addCallables(skeleton, others, true);
  const eldest = lineage.at(-1);
  const eldestType = eldest?.node.superClass && typeOf(context, eldest.module, { ...eldest, exported: undefined });
  skeleton.hasUntypedParent =
    !!eldestType && !eldestType.getBaseTypes()?.some((base) => !(base.flags & types.TypeFlags.Any));
  prepareArguments(scope, module, skeleton);
  return skeleton;
}
