import type ts from "typescript";
import type { Shape, Slot } from "../../model.js";
import { NEVER, isNullish, unmakeable } from "../../shapes.js";
import { isOptional, partsOfType } from "../checker.js";
import { isOpen } from "./computed.js";
import type { Scope } from "../context.js";
import { wantFields } from "./keys.js";
import { onlyMade, structureShape } from "./structures.js";
import { distribute, fits, without } from "./unions.js";

export function intersectionShape(scope: Scope, type: ts.Type): Shape {
  const { types } = scope.context;
  const { TypeFlags, checker } = types;
  const all = partsOfType(type);
  if (all.some((part) => isOpen(scope, part))) {
    const parts = all.filter((part) => isOpen(scope, part) || !asksNothing(scope, part));
    if (parts.some(({ flags }) => flags & (TypeFlags.Object | TypeFlags.NonPrimitive)))
      for (const part of parts) wantFields(scope, part);
    const [first, ...rest] = parts.filter(({ flags }) => !(flags & TypeFlags.NonPrimitive)).map(scope.shapeOf);
    const shape = rest.reduce<Shape | undefined>((whole, part) => whole && intersect(whole, part), first);
    if (!shape) return unmakeable(checker.typeToString(type), "no one value is known to be of all its parts");
    // `NonNullable<T>` is `T & {}`.
    return parts.length < all.length ? without(shape, isNullish) : shape;
  }
  const primitives = all.filter(({ flags }) => !(flags & (TypeFlags.Object | TypeFlags.NonPrimitive)));
  if (primitives.length === 0) return structureShape(scope, type);
  // A primitive with a brand stands for a value that the user's code has vetted, unless the brand is optional.
  const isBranded = all.some(
    (part) =>
      part !== primitives[0] &&
      (primitives.includes(part) || !part.getProperties().every((each) => isOptional(types, each))),
  );
  return isBranded ? onlyMade(scope, type) : scope.shapeOf(primitives[0]);
}

function asksNothing({ context: { types } }: Scope, type: ts.Type): boolean {
  const members = [type.getProperties(), type.getCallSignatures(), types.checker.getIndexInfosOfType(type)];
  return !!(type.flags & types.TypeFlags.Object) && members.every((list) => list.length === 0);
}

/** It is `undefined` where the shapes do not tell which values they share. */
function intersect(a: Shape, b: Shape): Shape | undefined {
  if (fits(a, b)) return a;
  if (fits(b, a)) return b;
  return distribute(a, (x) =>
    distribute(b, (y) => {
      if (x.kind === "object" && y.kind === "object") return merge(x, y);
      const answers = [fits(x, y), fits(y, x)];
      return answers[0] ? x : answers[1] ? y : answers.includes(undefined) ? undefined : NEVER;
    }),
  );
}

function merge(...objects: Extract<Shape, { kind: "object" }>[]): Shape | undefined {
  const fields = new Map<string, Slot>();
  for (const field of objects.flatMap((object) => object.fields)) {
    const other = fields.get(field.name) ?? field;
    const shape = intersect(other.shape, field.shape);
    if (!shape) return undefined;
    fields.set(field.name, { ...field, shape, optional: field.optional && other.optional });
  }
  const isAllowed = ({ shape }: Slot): boolean => objects.every(({ index }) => !index || fits(shape, index.item));
  return [...fields.values()].every(isAllowed) ? { kind: "object", fields: [...fields.values()] } : undefined;
}
