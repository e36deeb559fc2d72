import type { Options } from "../options.js";
import type { Language } from "../source/parse.js";
import type { Scopes } from "../source/scope.js";
import type { Source } from "../source/source.js";
import type { ClassNode, FunctionNode, Node, Range } from "../source/tree.js";
import type { Hierarchy } from "./hierarchy.js";

/** What every step of planning one file needs. */
export interface Context {
  source: Source;
  language: Language;
  scopes: Scopes;
  hierarchy: Hierarchy;
  options: Options;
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
  /** Why there is no `this`, if there is none. */
  noThis: string | undefined;
}

/** An expression's place, and what its tag makes of it. An `"object"` is one that `@revalidates` names. */
export interface Setting extends Where {
  tag: Range;
  note: string | undefined;
  tentative?: boolean;
  role: "validator" | "condition" | "postcondition" | "object";
}
