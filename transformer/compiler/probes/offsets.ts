// Offsets between a text and the same text with insertions, which are given in order as spans of the longer one.
import type { Range } from "../../source/tree.js";

/** Where the character at `offset` of the longer text came from. It is `undefined` for one that was inserted. */
export function originalOffset(insertions: Range[], offset: number): number | undefined {
  const before = insertions.filter(({ start }) => start <= offset);
  if (offset < (before.at(-1)?.end ?? 0)) return undefined;
  return before.reduce((rest, { start, end }) => rest - (end - start), offset);
}

/** The same for a span. It may have insertions inside it, but not at its ends. */
export function originalRange(insertions: Range[], { start, end }: Range): Range | undefined {
  const last = originalOffset(insertions, end - 1);
  const first = originalOffset(insertions, start) ?? (start === end && last !== undefined ? last + 1 : undefined);
  if (first === undefined || start === end) return first === undefined ? undefined : { start: first, end: first };
  return last === undefined ? undefined : { start: first, end: last + 1 };
}

/** Where an offset of the shorter text has moved to. One at an insertion stays before it. */
export function shiftedOffset(insertions: Range[], offset: number): number {
  return insertions.reduce((moved, { start, end }) => (start < moved ? moved + end - start : moved), offset);
}
