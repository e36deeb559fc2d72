// The classes that a subject takes as arguments.
import type ts from "typescript";
import { isClass } from "../../../source/tree.js";
import type { Shape } from "../model.js";
import { type Skeleton, addCallables } from "../source/complete.js";
import type { Module } from "../source/module.js";
import { isPublic } from "./checker.js";
import type { Context, Scope } from "./context.js";
import { describe } from "./describe.js";
import { lineageOf, makersOf, typeOf } from "./makers.js";
import { membersOfType } from "./members.js";

/** The most classes that are prepared as arguments of one subject. */
const MOST_CLASSES = 40;

/** Finds the makers and members of each class that a parameter needs, and of those that they need in turn. */
export function prepareArguments(context: Context, scope: Scope, module: Module, skeleton: Skeleton): void {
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
