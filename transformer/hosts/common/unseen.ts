import path from "node:path";
import { type Diagnostic, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { mayHaveTags } from "../../rewrite.js";
import type { Rewriter } from "./rewriter.js";
import { readSource } from "./source.js";

/**
 * In esbuild and Bun, the first `onLoad` that answers has the file to itself. This gives an error for each tagged
 * input of a build, as its metafile lists them, that never reached ours.
 */
export function unseenFiles(rewriter: Rewriter, inputs: object, root: string, seen: Set<string>): Diagnostic[] {
  const help = "Put validatedBy() first in the list of plugins, or exclude this file.";
  return Object.keys(inputs)
    .map((input) => path.resolve(root, input))
    .filter((file) => {
      const source = seen.has(file) || !rewriter.accepts(file) ? "" : (readSource(file) ?? "");
      return mayHaveTags(source) && rewriter.rewrite(source, file).map !== null;
    })
    .map((file) => diagnose(topOf(file), "compiledFirst", help));
}
