// The pipeline that every host calls: find tags, plan the checks, write them in.
import path from "node:path";
import { analyse } from "./analyse.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { generate } from "./generate.js";
import { type Options, type Shape, assertOptions, fileFilter } from "./options.js";
import type { Format } from "./source/format.js";

export type { Diagnostic, Options };
export { mayHaveTags } from "./tags/search.js";

export interface RewriteOptions extends Options {
  /** The project's folder: globs and the places in reports are relative to it. By default, the working directory. */
  root?: string | undefined;
  /**
   * How a file with no `import` or `export` loads the runtime. Its extension and its use of `require` or
   * `module.exports` come first. By default the nearest package.json decides. A `"script"` cannot, which is an error.
   */
  format?: "module" | "commonjs" | "script" | undefined;
  /** Names that the project declares as globals, beyond those of JavaScript, browsers and Node. */
  isGlobal?: ((name: string) => boolean) | undefined;
}

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface RewriteResult {
  code: string;
  /** `null` when `code` is the input, unchanged. */
  map: SourceMap | null;
  diagnostics: Diagnostic[];
}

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
