// The tag that is being typed, made whole at the cursor.
import type { Language } from "../../source/parse.js";
import type { Range } from "../../source/tree.js";
import { type Tag, readTags } from "../../tags/read.js";
import { type Draft, blank, draftOf, overwrite } from "./draft.js";
import { endingOf } from "./endings.js";

export interface Cursor {
  position: number;
  comment: Range;
  /** Its text stops at the cursor. */
  tag: Tag;
  /** The name that the cursor is in or after. It may be empty. */
  word: Range;
}

const tagsIn = (text: string, start: number, end: number): Tag[] => readTags(text.slice(start + 2, end), start + 2);

/** It is `undefined` unless the position is in the text of one of our tags. */
export function cursorAt(text: string, comment: Range, position: number): Cursor | undefined {
  const tag = tagsIn(text, comment.start, position).at(-1);
  if (!tag?.exact || tag.text === "" || tag.end + tag.text.length !== position) return undefined;
  const before = /#?[\p{ID_Continue}$]*$/u.exec(tag.text)![0];
  const after = /^#?[\p{ID_Continue}$]*/u.exec(text.slice(position, comment.end))![0];
  return { position, comment, tag, word: { start: position - before.length, end: position + after.length } };
}

/** What a tag may sit on, for one that is written before its declaration is. */
const STAND_INS = [" $() {}", " function $() {}", " class $ {}"];

/**
 * Drafts in which the tag stops at the cursor, the likeliest first. A row of `$` stands for the word, and is one longer,
 * since the word may be empty, a keyword or a built-in.
 */
export function draftsAt(text: string, { position, comment, tag, word }: Cursor, language: Language): Draft[] {
  const name = "$".repeat(position - word.start);
  const ending = endingOf(tag.name, `${tag.text.slice(0, word.start - tag.end)}${name}$`, language);
  if (ending === undefined) return [];

  // A comment that is not closed yet runs on to the end of the next one, or of the file.
  const rest = text.slice(position, comment.end);
  const isClosed = rest.endsWith("*/") && !/\n[^\n*]*\/\*/.test(rest);
  const whole = isClosed && tagsIn(text, comment.start, comment.end - 2).find(({ start }) => start === tag.start);
  const end = whole ? whole.end + whole.text.length : position + /^.*/.exec(rest)![0].length;
  const cut = overwrite(blank(withoutOtherTags(text, comment), { start: position, end }), word.start, name);
  const finished = { at: position, text: `$${ending} ${isClosed ? "" : "*/"}` };

  const next = isClosed ? comment.end : end;
  const standIns = /^\s*(\}|$)/.test(text.slice(next)) ? STAND_INS : [];
  return [[], ...standIns.map((standIn) => [{ at: next, text: standIn }])].map((more) =>
    draftOf(cut, [finished, ...more]),
  );
}

/**
 * Misspells our tags in the file's other comments. They have no say in what this one may hold, and reading them is most
 * of the work. A tag with an import stays, since a program is slow to gain or lose one.
 */
function withoutOtherTags(text: string, kept: Range): string {
  return text.replace(/\/\*\*[^]*?\*\//g, (comment, start: number) => {
    if ((start < kept.end && kept.start < start + comment.length) || comment.includes("import")) return comment;
    const tags = tagsIn(comment, 0, comment.length - "*/".length);
    return tags.reduce((rest, tag) => overwrite(rest, tag.start, "@_"), comment);
  });
}
