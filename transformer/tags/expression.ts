import { type Language, parseExpression } from "../source/parse.js";
import type { Node, Range } from "../source/tree.js";

/** Code from a tag. The range is its place in the file. */
export interface Expression extends Range {
  /** As reports show it: without `{@link}`, backticks or line breaks. */
  text: string;
  /** On one line, and character for character at the offsets of the file from `start`. */
  source: string;
  /** Its offsets are one more than those of `source`. */
  node: Node;
}

/** Stands for a character of markup, so that the text around it keeps its offsets. */
export const MARKUP = "\0";

/** The pattern of an identifier, for a regular expression with the flag `u`. */
export const NAME: string = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*`;

/** Turns all of each `{@link name}` but the name into markup. */
export function markLinks(text: string): string {
  const mark = (markup: string): string => markup.replace(/[^\n]/g, MARKUP);
  return text.replace(
    /(\{@link(?:code|plain)?\s+)([^\s|{}()]+(?:\([^{}]*\)[^\s|{}]*)?)([^{}]*\})/gi,
    (_, open: string, name: string, close: string) => mark(open) + name + mark(close),
  );
}

/** Reads `marked`, which starts at `start` in the file, or gives the reason why it is no expression. */
export function readExpression(marked: string, start: number, language: Language): Expression | string {
  const lead = /^[\s\0]*/.exec(marked)![0].length;
  const length = marked.replaceAll(MARKUP, " ").trimEnd().length;
  const body = marked.slice(lead, length);
  const parsed = parseExpression(body.replaceAll(MARKUP, " "), language);
  if (typeof parsed === "string") return parsed;
  return {
    ...parsed,
    text: oneLine(body.replace(/\0\s+(?=[(<[]|\??\.\D)/g, "").replaceAll(MARKUP, "")),
    start: start + lead,
    end: start + length,
  };
}

/** Code that is written over several lines, as it would be written on one. */
export function oneLine(code: string): string {
  return code
    .trim()
    .split("\n")
    .map((line) => line.trim())
    .reduce((all, line) =>
      /[([]$/.test(all) || /^[.)\]]/.test(line) ? all.replace(/,$/, "") + line : `${all} ${line}`,
    );
}

/** The place in the file of a node of an expression. */
export function rangeIn(expression: Expression, node: Range): Range {
  return { start: expression.start + node.start - 1, end: expression.start + node.end - 1 };
}

export function sourceOf(expression: Expression, node: Range): string {
  return expression.source.slice(node.start - 1, node.end - 1);
}

/** Prose as one line, without the dash or stop that sets it off. */
export function noteFrom(prose: string): string | undefined {
  return (
    prose
      .replaceAll(MARKUP, "")
      .replace(/^\s*[-–—:.;]*/, "")
      .replace(/\s+/g, " ")
      .trim() || undefined
  );
}
