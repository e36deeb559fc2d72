// The callables of a subject, from its types.
import type ts from "typescript";
import { isClass } from "../../source/tree.js";
import type { Shape } from "../model.js";
import { type Draft, type Skeleton, addCallables } from "../subjects/complete.js";
import type { Declared } from "../subjects/declarations.js";
import { exportIndex } from "../subjects/exports.js";
import type { Module } from "../subjects/module.js";
import { argumentsOf, isPublic } from "./checker.js";
import { type Context, type Scope, scopeWith } from "./context.js";
import { describe, madeShape } from "./describe.js";
import { lineageOf, makersOf, resultType, typeOf } from "./makers.js";
import { membersOfType } from "./members.js";
import { signaturesOf, typeArgumentsOf } from "./signatures.js";

/** The most classes that are prepared as arguments of one subject. */
const MOST_CLASSES = 40;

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

/** Finds the makers and members of each class that a parameter needs, and of those that they need in turn. */
function prepareArguments(context: Context, scope: Scope, module: Module, skeleton: Skeleton): void {
  const wanted = new Set<Shape>();
  const want = (indexes: number[]): void => {
    for (const index of indexes) for (const { shape } of skeleton.callables[index]!.parameters) wanted.add(shape);
  };
  want([...skeleton.callables.keys()]);
  if ([...wanted].some(({ kind }) => kind === "any"))
    for (const declared of module.declared.values()) {
      const type = isClass(declared.node) && declared.exported !== undefined && typeOf(context, module, declared);
      const shape = type && describe(context, scope, type);
      if (shape && shape.kind === "made" && shape !== skeleton.instance) skeleton.neighbours.push(shape);
    }
  for (const shape of skeleton.neighbours) wanted.add(shape);

  let room = MOST_CLASSES;
  for (const shape of wanted) {
    for (const part of partsOfShape(shape)) wanted.add(part);
    if (shape.kind !== "made" || shape === skeleton.instance || room-- <= 0) continue;
    shape.makers = addCallables(skeleton, makersOf(context, shape, module, scope), false);
    const type = context.origins.get(shape)?.type;
    const { instance } = skeleton;
    // The subject will do for a parent of its own that cannot be made otherwise.
    if (type && instance && shape.makers.length === 0 && inherits(context.origins.get(instance)!.type, type))
      Object.assign(shape, { makers: instance.makers, members: instance.members });
    else if (type && lineageOf(context, type).length > 0) {
      const methods = membersOfType(context, scope, type).filter(({ form }) => form === "method");
      shape.members = addCallables(skeleton, methods, false);
      shape.linked = isLinked(context, type);
    }
    want([...shape.makers, ...shape.members]);
  }
}

function inherits(type: ts.Type, ancestor: ts.Type): boolean {
  const bases = type.getBaseTypes() ?? [];
  return bases.some((base) => base.getSymbol() === ancestor.getSymbol() || inherits(base, ancestor));
}

/** Whether a class has a public field such as `next` or `parent`, which holds one more of its kind. */
function isLinked({ types }: Context, type: ts.Type): boolean {
  const { checker } = types;
  return type.getProperties().some((property) => {
    const held = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    return isPublic(types, property) && held.getSymbol() === type.getSymbol();
  });
}

function partsOfShape(shape: Shape): Shape[] {
  if (shape.kind === "union") return shape.options;
  if (shape.kind === "tuple") return shape.items.map((item) => item.shape);
  if (shape.kind === "object")
    return [...shape.fields.map((field) => field.shape), ...(shape.index ? [shape.index.item] : [])];
  if (shape.kind === "map") return [shape.key, shape.item];
  if (shape.kind === "function") return [shape.returns];
  return "item" in shape ? [shape.item] : [];
}
