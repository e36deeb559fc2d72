import type { Options } from "../options.js";
import type { Language } from "../source/parse.js";
import type { Scopes } from "../source/scope.js";
import type { Source } from "../source/source.js";
import type { Hierarchy } from "./hierarchy.js";

/** What every step of planning one file needs. */
export interface Context {
  source: Source;
  language: Language;
  scopes: Scopes;
  hierarchy: Hierarchy;
  options: Options;
  isGlobal(name: string): boolean;
}
