import { DiagnosticError, diagnose, topOf, isError } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { type RewriteOptions, mayHaveTags } from "../../rewrite.js";
import { withInlineMap } from "../common/maps.js";
import { type Rewriter, raise } from "../common/rewriter.js";
import { withReachableRuntime } from "../common/runtime.js";
import { readSource } from "../common/source.js";

export interface Reading {
  /** The file as written. */
  source: string;
  /** The file as Node should run it, with its map, or `undefined` where there is nothing to change. */
  code: string | undefined;
  /** Prints its warnings and throws its errors. */
  report(): void;
}

export type Reader = (file: string, format?: RewriteOptions["format"]) => Reading;

export function createReader(rewriter: Rewriter): Reader {
  // A file may pass through both of our hooks, and should be warned of once.
  const warned = new Set<string>();
  return (file, format) => {
    const source = (rewriter.accepts(file) && readSource(file)) || "";
    if (!mayHaveTags(source)) return { source, code: undefined, report() {} };
    const result = rewriter.rewrite(source, file, format);
    const { code, map, diagnostics } = withReachableRuntime(
      result,
      file,
      format === "module" ? format : "commonjs",
      true,
    );
    const report = (): void => {
      raise(warned.has(file) ? diagnostics.filter(isError) : diagnostics);
      warned.add(file);
    };
    return { source, code: map ? withInlineMap(code, map, file) : undefined, report };
  };
}

/** Throws unless the checks came through the other loaders. */
export function assertChecked(compiled: string, file: string): void {
  if (holdsChecks(compiled)) return;
  const help =
    "That loader does not take the rewritten text. Add validated-by to the tool behind it, or exclude this file.";
  throw new DiagnosticError([diagnose(topOf(file), "compiledFirst", help)]);
}
