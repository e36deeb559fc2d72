import type { Comment } from "oxc-parser";
import type { Language } from "../source/parse.js";
import type { Source } from "../source/source.js";
import { type Condition, bareComparison, readCondition, splitCondition } from "./condition.js";
import { type Tag, readTags } from "./read.js";
import { isCondition } from "./search.js";

const LONGEST = 4000;

/** A tag that is meant to take effect. */
export interface LiveTag extends Tag {
  condition: Condition | undefined;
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
    const isDoc = !isLine && comment.value.startsWith("*");
    groups.push(tags.flatMap((tag) => enliven(tag, isDoc, next, source, language) ?? []));
  }
  return groups.reverse().flat();
}

function enliven(tag: Tag, isDoc: boolean, next: number, source: Source, language: Language): LiveTag | undefined {
  const written = source.code.slice(tag.start, tag.end);
  const conditional = isCondition(tag.name);
  if (tag.text.length > LONGEST && tag.text.trim().length > LONGEST) {
    const counts = isDoc && tag.exact && (!conditional || splitCondition(tag));
    return counts ? source.report(tag, "tagTooLong", written) : undefined;
  }
  const condition = conditional ? readCondition(tag, language) : undefined;
  if (conditional && !condition) {
    const comparison = isDoc && tag.exact && bareComparison(tag, language);
    return comparison ? source.report(tag, "missingBackticks", written, comparison) : undefined;
  }
  if (!tag.exact) return source.report(tag, "nearMiss", written, tag.name);
  return isDoc ? { ...tag, condition, next } : source.report(tag, "notJsDoc", written);
}

/** Whether a file that cannot be parsed holds a tag, going by what look like its JSDoc comments. */
export function seemsTagged(code: string, language: Language): boolean {
  for (const { 0: comment } of code.matchAll(/\/\*\*[^]*?(?:\*\/|$)/g)) {
    const tags = comment.includes("@") ? readTags(comment.slice(2).replace(/\*\/$/, ""), 0) : [];
    if (
      tags.some(
        (tag) => tag.exact && (!isCondition(tag.name) || (tag.text.length <= LONGEST && readCondition(tag, language))),
      )
    )
      return true;
  }
  return false;
}
