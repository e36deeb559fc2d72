import { type RewriteOptions, mayHaveTags } from "../../rewrite.js";
import { isComponent } from "../../source/components.js";
import { rewriteComponent } from "../common/components.js";
import { withReachableRuntime } from "../common/runtime.js";
import { withoutTypeChecks } from "../common/unchecked.js";
import { type LoaderContext, report, rewriterFor } from "./context.js";
import { typeChecker } from "./ts-loader.js";

const formats: Record<string, RewriteOptions["format"]> = {
  "javascript/esm": "module",
  "javascript/dynamic": "commonjs",
};

/** Bytes in and out, since a file that is only an asset must not be decoded on its way through. */
export const raw = true;

/** The loader that runs before all others, and rewrites. */
export default function before(this: LoaderContext, content: Buffer, inputMap?: unknown, meta?: unknown): void {
  const rewritten = rewriteModule(this, content.toString().replace(/^\uFEFF/, ""));
  if (rewritten) this.callback(null, rewritten.code, rewritten.map);
  else this.callback(null, content, inputMap, meta);
}

/** Reports the module's diagnostics, and gives nothing if it needs no change. */
export function rewriteModule(context: LoaderContext, source: string): { code: string; map?: object } | undefined {
  const file = context.resourcePath;
  const rewriter = mayHaveTags(source) ? rewriterFor(context) : undefined;
  if (!rewriter) return undefined;

  if (isComponent(file)) {
    const { code, diagnostics } = rewriteComponent(rewriter, source, file);
    // Each block of a component is a request of its own, with a query, for the whole file.
    if (!/[?&](vue|svelte)\b/.test(context.resourceQuery)) report(context, diagnostics);
    return code === source ? undefined : { code };
  }

  const result = rewriter.rewrite(source, file, formats[context._module?.type ?? ""]);
  const { code, map, diagnostics } = withReachableRuntime(result, file, "module");
  report(context, diagnostics);
  if (!map) return undefined;
  const output = typeChecker(context) ? withoutTypeChecks(code, map) : { code, map };
  return { code: output.code, map: context.sourceMap ? { ...output.map, file, sources: [file] } : undefined };
}
