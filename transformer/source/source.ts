import type { Problem } from "../diagnostics/catalogue.js";
import { type Diagnostic, type Fix, type Place, diagnose, printable } from "../diagnostics/diagnostic.js";
import type { Range } from "./tree.js";

export const LINE_BREAK: RegExp = /\r\n?|[\n\u2028\u2029]/;

/** Where a problem is, and the edits that would mend it. */
export interface Finding extends Range {
  fixes?: Fix[];
}

/** `range` with one more fix, which puts `text` in the place of `replaced`. With no text there is none. */
export function withFix(range: Finding, text: string | undefined, replaced: Range = range, title?: string): Finding {
  if (text === undefined) return range;
  const { start, end } = replaced;
  const fix = { title: printable(title ?? `Change to "${text}"`), start, length: end - start, text };
  return { start: range.start, end: range.end, fixes: [...(range.fixes ?? []), fix] };
}

/** One file's text, with the problems found in it. */
export interface Source {
  code: string;
  fileName: string;
  diagnostics: Diagnostic[];
  place(range: Range): Place;
  report(at: Finding, ...problem: Problem): undefined;
}

export function createSource(code: string, fileName: string): Source {
  const diagnostics: Diagnostic[] = [];
  let starts: number[] | undefined;

  function place({ start, end }: Range): Place {
    starts ??= [
      code.startsWith("\uFEFF") ? 1 : 0,
      ...Array.from(code.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (match) => match.index + match[0].length),
    ];
    const line = Math.max(1, countUpTo(starts, start));
    return { file: fileName, line, column: Math.max(0, start - starts[line - 1]!) + 1, start, length: end - start };
  }
  return {
    code,
    fileName,
    diagnostics,
    place,
    report: (at, ...problem) =>
      void diagnostics.push(diagnose({ ...place(at), ...(at.fixes && { fixes: at.fixes }) }, ...problem)),
  };
}

/** How many of the ascending `offsets` are at most `offset`. */
export function countUpTo(offsets: number[], offset: number): number {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
