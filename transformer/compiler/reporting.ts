import path from "node:path";
import { type Diagnostic, describe, format, isError } from "../diagnostics/diagnostic.js";
import type { Finding } from "./probes/findings.js";

/** A diagnostic of the compiler has a number for a code: VB1001 becomes TS991001. */
const CODE_BASE = 990_000;

/** One of our errors, in the compiler's terms. */
export function asFinding(diagnostic: Diagnostic): Finding {
  const { start, length, code } = diagnostic;
  return { start, length, code: CODE_BASE + Number(code.slice(2)), message: describe(diagnostic) };
}

/** The compiler fails on a diagnostic of any category, so warnings go round it. */
export function printWarnings(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics.filter((each) => !isError(each)))
    process.stderr.write(`${format({ ...diagnostic, file: path.relative(".", diagnostic.file) })}\n`);
}
