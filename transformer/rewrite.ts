// The pipeline that every host calls: find tags, plan the checks, write them in.
import path from "node:path";
import { analyse } from "./pipeline/analyse.js";
import type { Diagnostic, Fix } from "./diagnostics/diagnostic.js";
import { type RewriteOptions, type RewriteResult, type SourceMap, generate } from "./pipeline/generate.js";
import { type Options, type Shape, assertOptions, fileFilter } from "./options/options.js";
import type { Format } from "./source/format.js";

export type { Diagnostic, Fix, Options, RewriteOptions, RewriteResult, SourceMap };
export { isEnabled } from "./options/mode.js";
export { mayHaveTags } from "./tags/search.js";

const OWN_OPTIONS: Record<string, Shape> = {
  root: ["a path", (value) => typeof value === "string"],
  format: ['"module", "commonjs" or "script"', (value) => /^(module|commonjs|script)$/.test(value as Format)],
  isGlobal: ["a function", (value) => typeof value === "function"],
};

/** Adds checks to one file, whatever the mode. A tag with an error is left out, and the rest take effect. */
export function rewrite(code: string, fileName: string, options: RewriteOptions = {}): RewriteResult {
  if (typeof code !== "string" || typeof fileName !== "string")
    throw new TypeError("rewrite() takes the code and the file's name, as strings.");
  assertOptions(options, "validated-by/rewrite", OWN_OPTIONS);
  const root = path.resolve(options.root ?? ".");
  if ((options.include ?? options.exclude) && !fileFilter(options, root)(fileName))
    return { code, map: null, diagnostics: [] };
  const { finished: _finished, ...result } = generate(analyse(code, fileName, options), options);
  return result;
}
