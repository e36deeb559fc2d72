import path from "node:path";
import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { mayHaveTags } from "../../rewrite.js";
import { isComponent } from "../../source/components.js";
import { readSource } from "../common/source.js";
import { type LoaderContext, report, rewriterFor } from "./context.js";
import { leaveChain, restoreSource, typeChecker } from "./ts-loader.js";

export const raw = true;

/** The loader that runs after all others. It changes nothing: it looks after what the loaders in between did. */
export default function after(this: LoaderContext, content: Buffer, map?: unknown, meta?: unknown): void {
  const file = this.resourcePath;
  const rewriter = rewriterFor(this);
  const source = (rewriter && readSource(file)?.replace(/^\uFEFF/, "")) ?? "";
  const checker = typeChecker(this);
  if (checker) leaveChain(this, path.join(import.meta.dirname, "before.js"));
  if (holdsChecks(content)) {
    if (checker && rewriter) restoreSource(this, checker, source);
  } else if (mayHaveTags(source) && !mayBeCut(this, source, content) && rewriter?.rewrite(source, file).map) {
    const help =
      "A loader read the file or its built output from the disk, as ts-loader does with projectReferences. " +
      "Let it compile the text that it is given, or exclude this file.";
    report(this, [diagnose(topOf(file), "compiledFirst", help)]);
  }
  this.callback(null, content, map, meta);
}

/** Whether a loader may rightly have dropped the tagged code, and its checks with it. */
function mayBeCut({ loaders, resourcePath }: LoaderContext, source: string, output: Buffer): boolean {
  return (
    // A component becomes several modules, of which one has its script.
    isComponent(resourcePath) ||
    // Loaders for workers and the like leave a stub, and load the real module by a request of their own.
    /["'`]-?!!?[^"'`]*!|__webpack_public_path__/.test(output.toString()) ||
    // React's server components see a client module, and its clients a server module, as a list of references.
    /^\s*(["'])use (client|server)\1/m.test(source) ||
    // Next also cuts from a page what only the server runs.
    loaders.some((loader) => /[\\/]next-(swc|babel)-loader|^builtin:next-swc-loader/.test(loader.path))
  );
}
