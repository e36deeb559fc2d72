// Reads the text of an `@unvalidated` tag: members in brackets, then `entry` or `exit`, then prose.
import { nearest } from "../../runtime/base/nearest.js";
import { HOLD, SKIP_ENTRY, SKIP_EXIT } from "../../runtime/base/protocol.js";
import { type Source, withFix } from "../source/source.js";
import { markLinks } from "./expression.js";
import { type MemberName, readMemberList } from "./member-list.js";
import type { Tag } from "./read.js";

export interface Exemption {
  /** It is `undefined` if there are no brackets. */
  members: MemberName[] | undefined;
  /** The checks that the tag turns off: `SKIP_ENTRY`, `SKIP_EXIT` or both. */
  sides: number;
}

export function readExemption(tag: Tag, source: Source): Exemption {
  const bracket = /^\s*:?\s*(?=\[)/.exec(tag.text)?.[0].length;
  if (bracket === undefined) return { members: undefined, sides: readSides(tag, 0, source) };
  const { names, length } = readMemberList(markLinks(tag.text).slice(bracket).replaceAll("`", " "), tag.end + bracket);
  return { members: names, sides: readSides(tag, bracket + length, source) };
}

function readSides(tag: Tag, from: number, source: Source): number {
  const text = tag.text.slice(from);
  const [, word = "", second] = /^\s*[`{]?([a-z]*)[`}]?(?:\s*(?:,|and)?\s*(entry|exit)\b)?/i.exec(text)!;
  const side = word.toLowerCase();
  if (side === "entry" || side === "exit")
    return second && second !== side ? HOLD : side === "entry" ? SKIP_ENTRY : SKIP_EXIT;
  const near = word === text.trim() ? nearest(word, ["entry", "exit"]) : undefined;
  if (near) {
    const start = tag.end + from + text.indexOf(word);
    const place = withFix(tag, near, { start, end: start + word.length });
    source.report(place, "nearMiss", `@unvalidated ${word}`, `unvalidated ${near}`);
  }
  return HOLD;
}
