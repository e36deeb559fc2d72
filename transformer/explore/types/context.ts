import type ts from "typescript";
import type { Export, Made, Shape } from "../model.js";
import type { Modules } from "../subjects/module.js";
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
