import { isError } from "../diagnostics/diagnostic.js";
import type { Source } from "../source/source.js";

/**
 * Turns the errors from index `from` on into warnings, and tells whether there were any. They come from conditions that
 * have no dash before their prose, which may be no more than documentation and so must not fail a build.
 */
export function soften(source: Source, from: number): boolean {
  const found = source.diagnostics.splice(from);
  for (const diagnostic of found) {
    const { start, length, fixes, message, help } = diagnostic;
    if (!isError(diagnostic)) source.diagnostics.push(diagnostic);
    else source.report({ start, end: start + length, ...(fixes && { fixes }) }, "conditionNotRun", message, help);
  }
  return found.some(isError);
}
