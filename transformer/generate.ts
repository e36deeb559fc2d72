import path from "node:path";
import type { Analysis } from "./analyse.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { type Output, emit } from "./emit/emit.js";
import { createWriter } from "./emit/writer.js";
import { reportFailure } from "./failure.js";
import type { Options } from "./options.js";
import { relativePath } from "./paths.js";
import { formatOf } from "./source/format.js";
import { unreadable } from "./source/parse.js";
import { hiddenError } from "./source/syntax-errors.js";
import { soften } from "./tags/tentative.js";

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

export interface Generated extends RewriteResult, Pick<Output, "finished"> {}

/** Writes the planned checks into a file, and makes its source map. */
export function generate(analysis: Analysis, options: RewriteOptions): Generated {
  const { source, diagnostics, tentative } = analysis;
  let generated: Generated | undefined;
  try {
    generated = write(analysis, options);
  } catch (error) {
    reportFailure(error, source);
  }
  if (tentative && soften(source, 0)) generated = undefined;
  return generated ?? { code: source.code, map: null, diagnostics, finished: [] };
}

/** Whether `generate` may have more to report than the analysis has. Few files are such. */
export function mayBeRefused({ source, parsed, tentative }: Analysis, options: RewriteOptions): boolean {
  if (tentative || !parsed) return tentative;
  const file = path.resolve(options.root ?? ".", source.fileName);
  return parsed.earlyErrors.length > 0 || formatOf(parsed, file, options.format) === "script";
}

/** It gives `undefined` for a file that is to stay as it is. */
function write({ source, parsed, plan, diagnostics }: Analysis, options: RewriteOptions): Generated | undefined {
  const { code, fileName } = source;
  const root = path.resolve(options.root ?? ".");
  const [first] = [
    ...plan.classes.map(({ node }) => node),
    ...plan.functions.map(({ body }) => body),
    ...plan.types.flatMap(({ declarations }) => declarations),
  ];
  if (!parsed || !first) return undefined;

  const format = formatOf(parsed, path.resolve(root, fileName), options.format);
  if (format === "script") return source.report({ start: first.start, end: first.start }, "script");
  const output = emit(parsed.program, plan, format, createWriter(source, shownPath(root, fileName), options));
  const hidden = hiddenError(parsed.program, parsed.earlyErrors, output.code, parsed.options);
  if (hidden) {
    const { at, problem } = unreadable(hidden);
    return source.report({ start: at, end: at }, ...problem);
  }
  const map: SourceMap = {
    version: 3,
    sources: [path.isAbsolute(fileName) ? path.basename(fileName) : fileName],
    sourcesContent: [code],
    names: [],
    mappings: output.mappings,
  };
  return { code: output.code, map, diagnostics, finished: output.finished };
}

/** A path that is the same on every machine. Of a file far outside the project, only the name is. */
function shownPath(root: string, fileName: string): string {
  const relative = relativePath(root, fileName.replaceAll("\\", "/"));
  const climbs = relative.match(/^(\.\.\/)*/)![0].length / 3;
  const sharesNothing = climbs > 0 && climbs >= root.split(path.sep).filter(Boolean).length;
  return sharesNothing || /(^|\/)[a-z]:\//i.test(relative) ? relative.slice(relative.lastIndexOf("/") + 1) : relative;
}
