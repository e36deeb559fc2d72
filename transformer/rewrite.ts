import type { Diagnostic } from "./diagnostics/diagnostic.js";
import type { Options } from "./options.js";

export type { Diagnostic, Options };
export { mayHaveTags } from "./tags/search.js";

export interface RewriteOptions extends Options {
  /** The project's folder: globs and the places in reports are relative to it. By default, the working directory. */
  root?: string | undefined;
  /**
   * How a file with no `import` or `export` loads the runtime. By default its extension decides, then its use of
   * `require` or `module.exports`, then the nearest package.json. A `"script"` cannot load it, which is an error.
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

export function rewrite(code: string, _fileName: string, _options: RewriteOptions = {}): RewriteResult {
  return { code, map: null, diagnostics: [] };
}
