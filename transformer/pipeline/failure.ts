import path from "node:path";
import { DiagnosticError } from "../diagnostics/diagnostic.js";
import type { Source } from "../source/source.js";

/** Reports what was thrown while a file was being read or rewritten, so that no input makes a host crash. */
export function reportFailure(error: unknown, source: Source): void {
  const top = { start: 0, end: 0 };
  if (error instanceof DiagnosticError)
    for (const diagnostic of error.diagnostics) source.diagnostics.push({ ...diagnostic, ...source.place(top) });
  else if (error instanceof RangeError && /call stack/.test(error.message)) source.report(top, "tooDeep");
  else {
    const frame = error instanceof Error ? /^\s+at .*?([^\s(]+:\d+):\d+\)?$/m.exec(error.stack ?? "")?.[1] : undefined;
    source.report(top, "rewriterFailed", String(error), frame && path.basename(frame));
  }
}
