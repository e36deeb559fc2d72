import type { Options } from "../options.js";
import type { Language } from "../source/parse.js";
import type { Scopes } from "../source/scope.js";
import type { Source } from "../source/source.js";
import type { ClassNode, FunctionNode, Node, Range } from "../source/tree.js";
import type { Hierarchy } from "./hierarchy.js";
import type { TypePlan } from "./plan.js";

/** What every step of planning one file needs. */
export interface Context {
  source: Source;
  language: Language;
  scopes: Scopes;
  hierarchy: Hierarchy;
  options: Options;
  /** The plan of each declaration of a type that has a contract. It is filled before any tag is read. */
  types: Map<Node, TypePlan>;
  /** Checks with an error stay in the plan. */
  keepFaulty: boolean;
  isGlobal(name: string): boolean;
  /** The candidate that a wrong name is most likely a slip for. */
  suggest(name: string, candidates: () => Iterable<string>): string | undefined;
}

/** Where an expression will run. */
export interface Where {
  /** The node in whose scope it runs. */
  scope: Node;
  /** The class that `this` belongs to. */
  owner: ClassNode | undefined;
  static: boolean;
  /** The function whose parameters a condition sees. */
  signature: FunctionNode | undefined;
  /** It is a postcondition of a class or a type, which has no one result. */
  isAcross?: boolean;
  /** Why there is no `this`, if there is none. */
  noThis: string | undefined;
}

/** An expression's place, and what its tag makes of it. A `"throw"` is in `@postThrow`, and an `"object"` in `@revalidates`. */
export interface Setting extends Where {
  tag: Range;
  note: string | undefined;
  tentative?: boolean;
  role: "validator" | "condition" | "postcondition" | "throw" | "object";
}
