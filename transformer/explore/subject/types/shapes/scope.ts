import type ts from "typescript";
import type { Shape } from "../../model.js";
import { ANY } from "../../shapes.js";
import type { Bindings, Context, Scope } from "../context.js";
import { addContracts } from "../contracts/tagged.js";
import { describe } from "./describe.js";

/** `related` holds the outer scopes in which no type parameter has another meaning. */
export function createScope(
  context: Context,
  bindings: Bindings = new Map(),
  outer?: Scope,
  related: Scope[] = [],
): Scope {
  const chosen = new Map<ts.Symbol, Shape>();
  /** An outer scope's shapes are as true here, unless it has met a type parameter that has only since been bound. */
  const agrees = ({ unbound }: Scope): boolean => {
    for (const parameter of unbound) if (scope.binds(parameter)) return false;
    return true;
  };
  const scope: Scope = {
    context,
    described: new Map(),
    unbound: new Set(),
    shapeOf(type) {
      if (!type) return ANY;
      const known =
        scope.described.get(type) ?? related.find(({ described }) => described.has(type))?.described.get(type);
      if (known && (scope.described.has(type) || related.every(agrees))) return known;
      const shape = describe(scope, type);
      addContracts(context, type, shape);
      scope.described.set(type, shape);
      return shape;
    },
    binds: (parameter) => bindings.has(parameter) || !!outer?.binds(parameter),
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
      const overrides = [...more.keys()].some(scope.binds);
      return createScope(context, more, scope, overrides ? [] : [scope, ...related]);
    },
  };
  return scope;
}
