// The pipeline that every host calls: find tags, plan the checks, write them in.
import path from "node:path";
import { analyse } from "./analyse.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { emit } from "./emit/emit.js";
import { createWriter } from "./emit/writer.js";
import { type Options, type Shape, assertOptions, fileFilter, relativePath } from "./options.js";
import { type Format, formatOf } from "./source/format.js";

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

  const { source, parsed, plan, diagnostics } = analyse(code, fileName, options);
  const [first] = [...plan.classes.map(({ node }) => node), ...plan.functions.map(({ body }) => body)];
  if (!parsed || !first) return { code, map: null, diagnostics };

  const format = formatOf(parsed, path.resolve(root, fileName), options.format);
  if (format === "script") {
    source.report({ start: first.start, end: first.start }, "script");
    return { code, map: null, diagnostics };
  }
  const shown = shownPath(root, fileName);
  const output = emit(parsed.program, plan, format, createWriter(source, shown, options));
  const map: SourceMap = {
    version: 3,
    sources: [path.isAbsolute(fileName) ? path.basename(fileName) : fileName],
    sourcesContent: [code],
    names: [],
    mappings: output.mappings,
  };
  return { code: output.code, map, diagnostics };
}

/** A path that is the same on every machine. Of a file far outside the project, only the name is. */
function shownPath(root: string, fileName: string): string {
  const relative = relativePath(root, fileName.replaceAll("\\", "/"));
  const climbs = relative.match(/^(\.\.\/)*/)![0].length / 3;
  const sharesNothing = climbs > 0 && climbs >= root.split(path.sep).filter(Boolean).length;
  return sharesNothing || /(^|\/)[a-z]:\//i.test(relative) ? relative.slice(relative.lastIndexOf("/") + 1) : relative;
}
