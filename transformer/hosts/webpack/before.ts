import { type RewriteOptions, mayHaveTags } from "../../rewrite.js";
import { withoutTypeChecks } from "../common/unchecked.js";
import { type LoaderContext, report, rewriterFor, typeChecker } from "./context.js";

const formats: Record<string, RewriteOptions["format"]> = {
  "javascript/esm": "module",
  "javascript/dynamic": "commonjs",
};

/** Bytes in and out, since a file that is only an asset must not be decoded on its way through. */
export const raw = true;

/** The loader that runs before all others, and rewrites. */
export default function before(this: LoaderContext, content: Buffer, inputMap?: unknown, meta?: unknown): void {
  const source = content.toString().replace(/^\uFEFF/, "");
  const rewriter = mayHaveTags(source) ? rewriterFor(this) : undefined;
  if (!rewriter) return this.callback(null, content, inputMap, meta);

  const format = formats[this._module?.type ?? ""];
  const { code, map, diagnostics } = rewriter.rewrite(source, this.resourcePath, format);
  report(this, diagnostics);
  if (!map) return this.callback(null, content, inputMap, meta);

  const output = typeChecker(this) ? withoutTypeChecks(code, map) : { code, map };
  const located = { ...output.map, file: this.resourcePath, sources: [this.resourcePath] };
  this.callback(null, output.code, this.sourceMap ? located : undefined);
}
