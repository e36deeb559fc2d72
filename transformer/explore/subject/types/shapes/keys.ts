// `keyof T` and `T[K]`, where the compiler left them open because `T` is a type parameter.
import type ts from "typescript";
import type { Shape, Slot } from "../../model.js";
import { ANY, NUMBER, STRING, VOID, literals } from "../../shapes.js";
import type { Scope } from "../context.js";
import { publicFields } from "./slots.js";
import { distribute, fits, literalOf, optionsOf, unionShape } from "./unions.js";

/** Notes that a number will not do for `type`, if it is a type parameter. The subject is then read again. */
export function wantFields({ context }: Scope, type: ts.Type): ts.Type {
  if (type.flags & context.types.TypeFlags.TypeParameter) context.records.add(type.getSymbol()!);
  return type;
}

/** The fields of an object, or the public members of a class or an interface. With a `name`, only that one. */
export function fieldsOf({ context }: Scope, shape: Shape, name?: string): Slot[] | undefined {
  const picks = (field: { name: string }): boolean => name === undefined || field.name === name;
  if (shape.kind === "object") return shape.fields.filter(picks);
  const origin = shape.kind === "made" ? context.origins.get(shape) : undefined;
  return origin && publicFields(origin.scope, origin.type, picks);
}

export function keysOf(scope: Scope, owner: Shape): Shape | undefined {
  if (owner === ANY) return STRING;
  if (owner.kind === "list" && owner.form === "array") return NUMBER;
  if (owner.kind === "union") {
    const [first, ...others] = owner.options.map((option) => keysOf(scope, option));
    return first && unionShape(optionsOf(first).filter((key) => others.every((keys) => keys && fits(key, keys))));
  }
  const names = fieldsOf(scope, owner)?.map(({ name }) => literals(name));
  return names && unionShape([...names, ...(owner.kind === "object" && owner.index ? [owner.index.key] : [])]);
}

export function lookUp(scope: Scope, owner: Shape, key: Shape): Shape | undefined {
  if (owner.kind === "any") return owner;
  return distribute(owner, (one) => distribute(key, (each) => itemAt(scope, one, each)));
}

function itemAt(scope: Scope, owner: Shape, key: Shape): Shape | undefined {
  const name = literalOf(key);
  if (owner.kind === "list") return fits(key, NUMBER) ? owner.item : undefined;
  if (owner.kind === "tuple") {
    if (key.kind === "number") return unionShape(owner.items.map(({ shape }) => shape));
    return owner.items.some(({ rest }) => rest) ? undefined : owner.items[Number(name)]?.shape;
  }
  const field = name === undefined ? undefined : fieldsOf(scope, owner, String(name))?.[0];
  if (field) return field.optional ? unionShape([field.shape, VOID]) : field.shape;
  return owner.kind === "object" ? owner.index?.item : undefined;
}
