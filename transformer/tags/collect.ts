import type { Comment } from "oxc-parser";
import type { Language } from "../source/parse.js";
import { type Finding, type Source, withFix } from "../source/source.js";
import { type Condition, isSetOff, quotedAt, readCondition } from "./condition.js";
import { type MemberName, withoutMembers } from "./member-list.js";
import { reportNearCondition } from "./near-condition.js";
import { type Tag, readTags } from "./read.js";
import { isCondition } from "./search.js";

const LONGEST = 4000;

/** A tag that is meant to take effect. */
export interface LiveTag extends Tag {
  condition: Condition | undefined;
  /** The members in the brackets of a postcondition. */
  members?: MemberName[];
  /** Where the code after its comment starts. */
  next: number;
}

/** The tags of a file that are meant to take effect. Those that were probably meant to, but cannot, are reported. */
export function collectTags(comments: Comment[], source: Source, language: Language): LiveTag[] {
  const { code } = source;
  const groups: LiveTag[][] = [];
  let next = code.length;
  // From the end, so that each comment in a row learns from the one after it where the code goes on.
  for (let index = comments.length - 1; index >= 0; index--) {
    const comment = comments[index]!;
    const space = /\s*/y;
    space.lastIndex = comment.end;
    space.test(code);
    if (space.lastIndex !== comments[index + 1]?.start) next = space.lastIndex;
    if (!comment.value.includes("@")) continue;

    const isLine = comment.type === "Line";
    // Commented-out code is not a mistake, and neither is a mention in a sentence.
    if (isLine && !/^\/?\s*@/.test(comment.value)) continue;
    const tags = readTags(isLine ? comment.value.replace(/^\//, " ") : comment.value, comment.start + 2);
    groups.push(tags.flatMap((tag) => enliven(withoutMembers(tag), comment, next, source, language) ?? []));
  }
  return groups.reverse().flat();
}

function enliven(whole: Tag, comment: Comment, next: number, source: Source, language: Language): LiveTag | undefined {
  const written = source.code.slice(whole.start, whole.end);
  const isDoc = comment.type === "Block" && comment.value.startsWith("*");
  const conditional = isCondition(whole.name);
  const isLong = whole.text.length > LONGEST && whole.text.trim().length > LONGEST;
  if (isLong && (!conditional || hasConditionForm(whole)))
    return isDoc && whole.exact ? source.report(whole, "tagTooLong", written) : undefined;

  const tag = isLong ? { ...whole, text: `${whole.text.slice(0, LONGEST)}…` } : whole;
  const condition = conditional ? readCondition(tag, language) : undefined;
  if (conditional && !condition) return isDoc && tag.exact ? reportNearCondition(tag, source, language) : undefined;
  if (!tag.exact) {
    const end = tag.end + (/^@validated$/i.test(written) ? /^\s+by/i.exec(tag.text)![0].length : 0);
    return source.report(withFix(tag, `@${tag.name}`, { start: tag.start, end }), "nearMiss", written, tag.name);
  }
  return isDoc ? { ...tag, condition, next } : source.report(asJsDoc(tag, comment), "notJsDoc", written);
}

function hasConditionForm({ text }: Tag): boolean {
  const quoted = quotedAt(text);
  return !!quoted && isSetOff(text.slice(quoted.end));
}

function asJsDoc(tag: Tag, comment: Comment): Finding {
  const title = "Make the comment JSDoc";
  if (comment.type === "Block") return withFix(tag, "/**", { start: comment.start, end: comment.start + 2 }, title);
  const text = comment.value.replace(/^\//, "").trim();
  return text.includes("*/") ? tag : withFix(tag, `/** ${text} */`, comment, title);
}

/** Whether a file that cannot be parsed holds a tag, going by what look like its JSDoc comments. */
export function seemsTagged(code: string, language: Language): "surely" | "tentatively" | undefined {
  let found: "tentatively" | undefined;
  for (const { 0: comment } of code.matchAll(/\/\*\*[^]*?(?:\*\/|$)/g))
    for (const tag of comment.includes("@")
      ? readTags(comment.slice(2).replace(/\*\/$/, ""), 0).map(withoutMembers)
      : []) {
      if (!tag.exact || (isCondition(tag.name) && tag.text.length > LONGEST)) continue;
      if (!isCondition(tag.name) || (hasConditionForm(tag) && readCondition(tag, language))) return "surely";
      if (readCondition(tag, language)) found = "tentatively";
    }
  return found;
}
