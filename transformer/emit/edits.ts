import MagicString from "magic-string";
import type { Range } from "../source/tree.js";

interface Wrap extends Range {
  before: string;
  after: string;
  rank: number;
}

/** Changes to one text. None adds or removes a line break. */
export interface Edits {
  /**
   * Puts text around a range. Of two wraps around the same range, the one with the larger `rank` is outside, and then
   * the earlier one. The rank is usually the size of the node that the wrap serves.
   */
  wrap(range: Range, before: string, after: string, rank: number): void;
  replace(range: Range, text: string): void;
  /**
   * Notes that `code`, an expression that a wrap puts on one side of a range, is plain ES2020 that names nothing of the
   * user's, so that a compiler has nothing to do to it. Gives `code`.
   */
  finished(range: Range, side: keyof Range, code: string): string;
  /** Where the finished code stands in the text that `apply` gave. */
  findFinished(output: string): Range[];
  /** Applies the edits to `text`, which has the offsets of the text that they were made for. */
  apply(text: string): MagicString;
}

export const sizeOf = ({ start, end }: Range): number => end - start;

export function createEdits(): Edits {
  const wraps: Wrap[] = [];
  const replacements: [Range, string][] = [];
  const finished: { offset: number; rank: number; code: string }[] = [];
  return {
    wrap: ({ start, end }, before, after, rank) => void wraps.push({ start, end, before, after, rank }),
    replace: (range, text) => void replacements.push([range, text]),
    finished(range, side, code) {
      finished.push({ offset: range[side], rank: sizeOf(range), code });
      return code;
    },
    findFinished(output) {
      let end = 0;
      return finished
        .toSorted((a, b) => a.offset - b.offset || a.rank - b.rank)
        .flatMap(({ code }) => {
          const start = output.indexOf(code, end);
          return start < 0 ? [] : { start, end: (end = start + code.length) };
        });
    },
    apply(text) {
      const output = new MagicString(text);
      for (const [{ start, end }, code] of replacements)
        output.update(start, end, code + text.slice(start, end).replace(/[^\n\r\u2028\u2029]/g, ""));

      const insertions = new Map<number, { closing: string; empty: [string, string]; opening: string }>();
      const at = (offset: number) =>
        insertions.get(offset) ?? insertions.set(offset, { closing: "", empty: ["", ""], opening: "" }).get(offset)!;
      for (const { start, end, before, after } of wraps.toSorted((a, b) => sizeOf(b) - sizeOf(a) || b.rank - a.rank)) {
        if (start === end) at(start).empty = [at(start).empty[0] + before, after + at(start).empty[1]];
        else [at(start).opening, at(end).closing] = [at(start).opening + before, after + at(end).closing];
      }
      // Magic-string finds a place quickly when it is near the last one.
      for (const [offset, { closing, empty, opening }] of [...insertions].sort(([a], [b]) => a - b)) {
        const code = closing + empty.join("") + opening;
        if (code)
          output.appendLeft(offset, /^[\w$]/.test(code) && /[\w$]/.test(text[offset - 1] ?? "") ? ` ${code}` : code);
      }
      return output;
    },
  };
}
