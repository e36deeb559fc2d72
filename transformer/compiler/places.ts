import type { Place } from "../diagnostics/diagnostic.js";

/** Converts between offsets and positions, both from 0. */
export interface Lines {
  offsetOf(line: number, column: number): number;
  positionOf(offset: number): [line: number, column: number];
}

/** By default, lines end where TypeScript ends them. */
export function linesOf(text: string, lineBreak: RegExp = /\r\n?|[\n\u2028\u2029]/g): Lines {
  const starts = [0];
  for (const match of text.matchAll(lineBreak)) starts.push(match.index + match[0].length);
  return {
    offsetOf: (line, column) => (starts[line] ?? text.length) + column,
    positionOf(offset) {
      let [low, high] = [0, starts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (starts[middle]! <= offset) low = middle;
        else high = middle - 1;
      }
      return [low, offset - starts[low]!];
    },
  };
}

export function placeIn(file: string, text: string, start: number, length: number): Place {
  const [line, column] = linesOf(text).positionOf(start);
  return { file, line: line + 1, column: column + 1, start, length };
}
