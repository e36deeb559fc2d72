// Finds the tags in one comment. All text keeps its length as it is cleaned, so offsets stay those of the file.
import type { Range } from "../source/tree.js";
import { type TagName, identify } from "./search.js";

/** The range is that of `@name`. */
export interface Tag extends Range {
  name: TagName;
  /** `false` for a near miss. */
  exact: boolean;
  /** What follows the name, up to the next tag, without leading stars. */
  text: string;
}

const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/** `body` is the text between a comment's marks, and starts at `offset`. */
export function readTags(body: string, offset: number): Tag[] {
  const text = body
    .replace(/\r\n/g, " \n")
    .replace(/[\r\u2028\u2029]/g, "\n")
    .replace(/^[^\S\n]*\*+/, blank)
    .replace(/(?<=\n)[^\S\n]*\*(?:\*+(?=\s|$))?/g, blank)
    .replace(/(?<=\s)\*+$/, blank);
  const starts = tagStarts(blankFences(text));
  return starts.flatMap((start, index) => {
    const word = /^@([\w-]*\w)/.exec(text.slice(start, start + 100))![1]!;
    const end = start + word.length + 1;
    const rest = text.slice(end, starts[index + 1]);
    const tag = identify(word, rest.slice(0, 200));
    return tag ? { ...tag, start: offset + start, end: offset + end, text: rest } : [];
  });
}

/** A fence that is never closed hides nothing. */
function blankFences(text: string): string {
  const lines = text.split("\n");
  let open: { index: number; mark: string } | undefined;
  lines.forEach((line, index) => {
    const mark = /^\s*(?:@example\s+)?(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    if (!mark) return;
    if (!open) open = { index, mark };
    else if (mark.startsWith(open.mark)) {
      for (let at = open.index + 1; at < index; at++) lines[at] = blank(lines[at]!);
      for (const at of [open.index, index]) lines[at] = lines[at]!.replace(/[`~]/g, "_");
      open = undefined;
    }
  });
  return lines.join("\n");
}

/** Where each block tag starts, ours or not. */
function tagStarts(text: string): number[] {
  const starts: number[] = [];
  let offset = 0;
  let example: { indent: number; empty: boolean } | undefined;
  // A tag at the start of a line ends any inline code before it, so a stray backtick hides nothing.
  for (const block of text.split(/(?<=\n)(?=[^\S\n]*@[a-z])/i)) {
    const [, space = "", word] = /^(\s*)(?:@([a-z][\w-]*))?/i.exec(block)!;
    const indent = space.length - space.lastIndexOf("\n") - 1;
    // An example runs to the next tag that is not indented further, and has at least one line.
    if (example && (indent > example.indent + 1 || (example.empty && word !== "example"))) example.empty = false;
    else {
      example = undefined;
      for (const { 0: token, index } of block.matchAll(
        /(`{1,3})[^]*?\1|"[^"\n]*"|(?<=[(,] ?)'[^'\n]*'|(?<!\S)@[a-z][\w-]*/gi,
      )) {
        if (!token.startsWith("@")) continue;
        starts.push(offset + index);
        if (token.toLowerCase() !== "@example") continue;
        example = { indent: offset === 0 ? Infinity : indent, empty: block.slice(index + token.length).trim() === "" };
        break;
      }
    }
    offset += block.length;
  }
  return starts;
}
