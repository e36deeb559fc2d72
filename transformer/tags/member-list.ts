import type { Range } from "../source/tree.js";
import type { Tag } from "./read.js";
import { isPost } from "./search.js";

export interface MemberName extends Range {
  name: string;
}

/**
 * Reads the `[a, "b c"]` at the start of `text`, which is at `offset` in the file. A bracket that is never closed holds
 * no names.
 */
export function readMemberList(text: string, offset: number): { names: MemberName[]; length: number } {
  const [whole = "", list = ""] = /^\[([^\]]*)\]/.exec(text) ?? [];
  const names = Array.from(list.matchAll(/"([^"]*)"|'([^']*)'|[^\s\0,]+/g), (match) => ({
    name: match[1] ?? match[2] ?? match[0],
    start: offset + 1 + match.index,
    end: offset + 1 + match.index + match[0].length,
  }));
  return { names, length: whole.length };
}

/** Takes the members in brackets out of a postcondition's text. A footnote such as `[1]` is prose, and stays. */
export function withoutMembers(tag: Tag): Tag & { members?: MemberName[] } {
  const at = isPost(tag.name) ? /^\s*(?=\[\s*[^\d\s\]][^\]]*\]\s*`)/.exec(tag.text)?.[0].length : undefined;
  if (at === undefined) return tag;
  const { names, length } = readMemberList(tag.text.slice(at), tag.end + at);
  return { ...tag, members: names, text: " ".repeat(at + length) + tag.text.slice(at + length) };
}
