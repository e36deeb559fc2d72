import path from "node:path";
import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { type Rewriter, raise } from "../common/rewriter.js";
import { readSource } from "../common/source.js";

/** Before Node 22.15, what a required ES module imports passes through no hook. This warns of each tagged file there. */
export function warnOfImports(rewriter: Rewriter, required: string): void {
  const files = new Set([required]);
  for (const file of files) {
    const source = (rewriter.accepts(file) && readSource(file)) || "";
    const imports = [...source.matchAll(/\b(?:from|import)\s*["'](\.\.?\/[^"'?#\n]+)/g)];
    for (const [, specifier = ""] of imports) files.add(path.resolve(file, "..", specifier));
    // CommonJS goes through `require`, whoever imports it.
    if (file !== required && /\bexport\b/.test(source) && rewriter.rewrite(source, file).map)
      raise([diagnose(topOf(file), "importedBehindRequire", path.basename(required))]);
  }
}
