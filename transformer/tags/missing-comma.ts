import { type Finding, withFix } from "../source/source.js";
import type { Range } from "../source/tree.js";

/** The place of a list's item, with the fix that puts a comma in `gap`, the text before it. */
export function withComma(item: Range, gap: string): Finding {
  const start = item.start - gap.length;
  // A gap of blank lines holds the comment's stars, which stay.
  const keepsGap = gap.includes("\n") && gap.trim() === "";
  return withFix(item, keepsGap ? "," : ", ", { start, end: keepsGap ? start : item.start }, "Add a comma");
}
