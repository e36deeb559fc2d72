import type { Range } from "../../source/tree.js";

/**
 * A file's text, mended so that its tags can be read while they are still being written. Text is only ever overwritten
 * or inserted, so each offset leads back to the file.
 */
export interface Draft {
  text: string;
  /** In order, as spans of `text`. */
  insertions: Range[];
}

export interface Addition {
  at: number;
  text: string;
}

export function draftOf(original: string, additions: Addition[] = []): Draft {
  const draft: Draft = { text: "", insertions: [] };
  let copied = 0;
  for (const { at, text } of additions.toSorted((a, b) => a.at - b.at)) {
    const start = (draft.text += original.slice(copied, at)).length;
    draft.insertions.push({ start, end: (draft.text += text).length });
    copied = at;
  }
  draft.text += original.slice(copied);
  return draft;
}

export function overwrite(text: string, at: number, replacement: string): string {
  return text.slice(0, at) + replacement + text.slice(at + replacement.length);
}

/** Keeps the line breaks, which may end statements. */
export function blank(text: string, { start, end }: Range): string {
  return overwrite(text, start, text.slice(start, end).replace(/[^\r\n]/g, " "));
}
