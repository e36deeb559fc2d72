import { type Diagnostic, format, isError } from "../../diagnostics/diagnostic.js";
import { type Options, relativePath } from "../../options.js";
import { type Rewriter, createRewriter } from "../common/rewriter.js";

export interface Loader {
  path: string;
  options?: { transpileOnly?: boolean; happyPackMode?: boolean } | string | null;
}

/** The part of a loader's `this` that is used here. */
export interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  sourceMap?: boolean;
  loaders: Loader[];
  _module?: { type: string };
  getOptions(): Options;
  emitError(error: Error): void;
  emitWarning(warning: Error): void;
  callback(error: null, content: string | Buffer, map?: unknown, meta?: unknown): void;
}

/** The rewriter, if this module is ours. A source file can also be imported as text or as an asset. */
export function rewriterFor(context: LoaderContext): Rewriter | undefined {
  if (context._module?.type.startsWith("asset")) return undefined;
  const rewriter = createRewriter(context.getOptions(), context.rootContext);
  return rewriter.accepts(context.resourcePath) ? rewriter : undefined;
}

/** ts-loader, if it stands in this module's chain and checks types. */
export function typeChecker({ loaders }: LoaderContext): Loader | undefined {
  return loaders.find(
    ({ path, options }) =>
      /[\\/]ts-loader[\\/]/.test(path) &&
      !(typeof options === "object" && (options?.transpileOnly || options?.happyPackMode)),
  );
}

export function report(context: LoaderContext, diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const message = format({ ...diagnostic, file: relativePath(context.rootContext, diagnostic.file) });
    // Our own stack would only bury the message.
    const error = Object.assign(new Error(message), { stack: "", hideStack: true });
    if (isError(diagnostic)) context.emitError(error);
    else context.emitWarning(error);
  }
}
