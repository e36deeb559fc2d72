import { type Diagnostic, format, isError } from "../../diagnostics/diagnostic.js";
import type { Options } from "../../options/options.js";
import { relativePath } from "../../files/paths.js";
import { isComponent } from "../../source/components.js";
import { type Rewriter, createRewriter } from "../common/rewriter.js";

export interface Loader {
  path: string;
  options?: { transpileOnly?: boolean; happyPackMode?: boolean } | string | null;
}

/** The part of a loader's `this` that is used here. Turbopack has none of webpack's inner objects. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery: string;
  rootContext: string;
  mode?: string;
  sourceMap?: boolean;
  loaders: Loader[];
  _module?: { type?: string };
  _compiler?: { watchMode?: boolean };
  _compilation?: { hooks?: { finishModules: { tap(name: string, run: () => void): void } } };
  cacheable(flag: boolean): void;
  getOptions(): Options;
  emitError(error: Error): void;
  emitWarning(warning: Error): void;
  callback(error: null, content: string | Buffer, map?: unknown, meta?: unknown): void;
}

/** The rewriter, if this module is ours. A source file can also be imported as text or as an asset. */
export function rewriterFor(context: LoaderContext): Rewriter | undefined {
  if (context._module?.type?.startsWith("asset")) return undefined;
  const rewriter = createRewriter(context.getOptions(), context.rootContext);
  return isComponent(context.resourcePath) || rewriter.accepts(context.resourcePath) ? rewriter : undefined;
}

export function report(context: LoaderContext, diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const error = toError({ ...diagnostic, file: relativePath(context.rootContext, diagnostic.file) });
    if (isError(diagnostic)) context.emitError(error);
    else context.emitWarning(error);
  }
}

/** It has no stack, since ours would only bury the message. */
export function toError(diagnostic: Diagnostic): Error {
  return Object.assign(new Error(format(diagnostic)), { stack: "", hideStack: true });
}
