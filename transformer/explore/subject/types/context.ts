import type ts from "typescript";
import type { Export, Made, Shape } from "../model.js";
import { ANY, NUMBER, made } from "../shapes.js";
import type { Modules } from "../source/module.js";
import type { Types } from "./checker.js";

/** What is shared while the types of one subject are turned into shapes. */
export interface Context {
  types: Types;
  modules: Modules;
  exports: Export[];
  /** The type behind each shape that only the user's code can make. */
  origins: Map<Made, Origin>;
}

export interface Origin {
  type: ts.Type;
  /** What identifies it, together with the shapes of its type arguments. */
  identity: ts.Symbol | ts.Type;
  typeArguments: Shape[];
}

/** The shapes that some type parameters stand for, and the shapes that were described on those terms. */
export interface Scope {
  bound: Map<ts.Type, Shape>;
  described: Map<ts.Type, Shape>;
}

export const scopeWith = (bound: Iterable<[ts.Type, Shape]> = []): Scope => ({
  bound: new Map(bound),
  described: new Map(),
});

/** Gives the shape of a type within one scope. */
export type Describer = (type: ts.Type | undefined) => Shape;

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
