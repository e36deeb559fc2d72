import { createRequire } from "node:module";
import { join } from "node:path";
import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../marker.js";
import { mayHaveTags } from "../../rewrite.js";
import { readSource } from "../common/source.js";
import { type Loader, type LoaderContext, report, rewriterFor, typeChecker } from "./context.js";

export const raw = true;

/** The loader that runs after all others. It changes nothing: it looks after what the loaders in between did. */
export default function after(this: LoaderContext, content: Buffer, map?: unknown, meta?: unknown): void {
  const file = this.resourcePath;
  const rewriter = rewriterFor(this);
  const source = (rewriter && readSource(file)?.replace(/^\uFEFF/, "")) ?? "";
  const checker = typeChecker(this);
  if (checker) hideFirstLoader(this);
  if (holdsChecks(content)) {
    if (checker && rewriter) restoreSource(this, checker, source);
  } else if (mayHaveTags(source) && !isStub(content) && rewriter?.rewrite(source, file).map) {
    const help =
      "A loader read the file or its built output from the disk, as ts-loader does with projectReferences. " +
      "Let it compile the text that it is given, or exclude this file.";
    report(this, [diagnose(topOf(file), "compiledFirst", help)]);
  }
  this.callback(null, content, map, meta);
}

/** Loaders for workers and the like leave a stub, and load the real module by a request of their own. */
function isStub(content: Buffer): boolean {
  return /["'`]-?!!?[^"'`]*!|__webpack_public_path__/.test(content.toString());
}

/**
 * When it watches, ts-loader runs the loaders that came before it on each changed file, in a compilation that has
 * ended, and webpack 5 crashes. Ours has done its work by now, and ts-loader should read the user's text anyway.
 */
function hideFirstLoader({ loaders }: LoaderContext): void {
  const ours = loaders.findIndex(({ path }) => path === join(import.meta.dirname, "before.js"));
  if (ours >= 0) loaders.splice(ours, 1);
}

/**
 * ts-loader checks types and writes declarations at the end, from the last text that it was given for each file.
 * So it is given the user's own text once more, and what it makes of that is dropped.
 */
function restoreSource(context: LoaderContext, { path, options }: Loader, source: string): void {
  const loader = createRequire(path)(path) as (this: unknown, source: string) => void;
  const overrides = { async: { value: () => () => {} }, getOptions: { value: () => options ?? {} } };
  loader.call(Object.create(context, overrides), source);
}
