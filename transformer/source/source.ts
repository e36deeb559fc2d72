import type { Problem } from "../diagnostics/catalogue.js";
import { type Diagnostic, type Place, diagnose } from "../diagnostics/diagnostic.js";
import type { Range } from "./tree.js";

export const LINE_BREAK: RegExp = /\r\n?|[\n\u2028\u2029]/;

/** One file's text, with the problems found in it. */
export interface Source {
  code: string;
  fileName: string;
  diagnostics: Diagnostic[];
  place(range: Range): Place;
  report(range: Range, ...problem: Problem): undefined;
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
    report: (range, ...problem) => void diagnostics.push(diagnose(place(range), ...problem)),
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
