import type ts from "typescript";
import type { Shape } from "../model.js";
import { ANY } from "../shapes.js";
import type { Bindings, Context, Scope } from "./context.js";
import { describe } from "./describe.js";

/** `known` holds the shapes of outer scopes that are as true in this one. */
export function createScope(
  context: Context,
  bindings: Bindings = new Map(),
  outer?: Scope,
  known: Scope["described"][] = [],
): Scope {
  const chosen = new Map<ts.Symbol, Shape>();
  const scope: Scope = {
    context,
    described: new Map(),
    shapeOf(type) {
      if (!type) return ANY;
      for (const shapes of [scope.described, ...known]) if (shapes.has(type)) return shapes.get(type)!;
      const shape = describe(scope, type);
      scope.described.set(type, shape);
      return shape;
    },
    argumentFor(parameter) {
      const choose = bindings.get(parameter);
      if (!choose) return outer?.argumentFor(parameter);
      if (!chosen.has(parameter)) {
        // A constraint may mention its own parameter, as in `N extends Node<N>`.
        chosen.set(parameter, ANY);
        chosen.set(parameter, choose(scope));
      }
      return chosen.get(parameter);
    },
    with(more) {
      if (more.size === 0) return scope;
      const overrides = [...more.keys()].some((parameter) => scope.argumentFor(parameter));
      return createScope(context, more, scope, overrides ? [] : [scope.described, ...known]);
    },
  };
  return scope;
}
