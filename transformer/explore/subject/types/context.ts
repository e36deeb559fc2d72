// What is shared while the types of one subject are turned into shapes.
import type ts from "typescript";
import type { Contract, Export, Made, Schema, Shape } from "../model.js";
import { ANY, NUMBER, made } from "../shapes.js";
import type { Sources } from "../source/sources.js";
import type { Types } from "./checker.js";

export interface Context {
  types: Types;
  sources: Sources;
  exports: Export[];
  schemas: Schema[];
  contracts: Contract[];
  /** The type behind each shape that the user's code is to make. */
  origins: Map<Made, Origin>;
  /** For each generic type, how many of its instances are being described, one inside another. */
  nesting: Map<ts.Symbol | undefined, number>;
  /** The type parameters with no constraint that turned out to need fields, as `T` does in `keyof T`. */
  records: Set<ts.Symbol>;
  /** The files that may hold an implementation, and that the compiler has not read. */
  unread: Set<string>;
}

export interface Origin {
  type: ts.Type;
  /** The scope in which to read the types of its members. */
  scope: Scope;
  /** What identifies it, together with `typeArguments`. */
  identity: ts.Symbol | ts.Type;
  typeArguments: Shape[];
  /** An object of functions can be of this type. */
  canBeStubbed?: boolean;
}

/** What each type parameter stands for, by its symbol, which the compiler's copies of it share. */
export type Bindings = ReadonlyMap<ts.Symbol, (scope: Scope) => Shape>;

/** A choice of type arguments, on which the shape of a generic type depends. */
export interface Scope {
  context: Context;
  /** The shapes that are known so far. */
  described: Map<ts.Type, Shape>;
  /** The type parameters that some of those needed, and that stand for nothing here. */
  unbound: Set<ts.Symbol>;
  shapeOf(type: ts.Type | undefined): Shape;
  binds(parameter: ts.Symbol): boolean;
  argumentFor(parameter: ts.Symbol): Shape | undefined;
  /** A scope with these bindings as well. */
  with(bindings: Bindings): Scope;
}

/** There is one shape for each class and list of type arguments, so that a result can be matched with a parameter. */
export function madeShape(name: string, origin: Origin): Made {
  const { origins } = origin.scope.context;
  // A free type parameter is a number, so this lets a `Node<T>` be passed for a `Node<any>`.
  const typeArguments = origin.typeArguments.map((shape) => (shape === ANY && !origin.canBeStubbed ? NUMBER : shape));
  for (const [shape, other] of origins)
    if (
      other.identity === origin.identity &&
      other.typeArguments.every((each, index) => isSameShape(each, typeArguments[index]))
    )
      return shape;
  const shape = made(name);
  origins.set(shape, { ...origin, typeArguments });
  return shape;
}

/** Two scopes may each have described one type. It says no where it cannot tell. */
export function isSameShape(a: Shape, b: Shape | undefined, depth = 0): boolean {
  if (a === b) return true;
  if (!b || depth > 4) return false;
  const same = (x: Shape, y: Shape | undefined): boolean => isSameShape(x, y, depth + 1);
  const pairwise = <Item>(xs: Item[], ys: Item[], test: (x: Item, y: Item) => boolean): boolean =>
    xs.length === ys.length && xs.every((x, index) => test(x, ys[index]!));
  if (a.kind === "choice" && b.kind === "choice") return pairwise(a.values, b.values, (x, y) => x.text === y.text);
  if (a.kind === "union" && b.kind === "union") return pairwise(a.options, b.options, same);
  if (a.kind === "list" && b.kind === "list") return a.form === b.form && same(a.item, b.item);
  if (a.kind !== "object" || b.kind !== "object" || a.index || b.index) return false;
  return pairwise(
    a.fields,
    b.fields,
    (x, y) => x.name === y.name && x.optional === y.optional && same(x.shape, y.shape),
  );
}
