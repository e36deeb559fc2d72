// Reads the text of a `@revalidates` tag: names or paths with commas between them, then prose.
import type { Language } from "../source/parse.js";
import type { Source } from "../source/source.js";
import type { Range } from "../source/tree.js";
import { type Expression, MARKUP, NAME, markLinks, noteFrom, readExpression } from "./expression.js";
import { withComma } from "./missing-comma.js";
import type { Tag } from "./read.js";

export interface TargetList {
  targets: Expression[];
  note: string | undefined;
}

const STEP = String.raw`!?(?:\??\.#?${NAME}|(?:\?\.)?\[(?:\d+|"[^"\n]*"|'[^'\n]*'|${NAME})\])`;
const PATH = new RegExp(String.raw`^[\s\0]*(${NAME})(?:(?:\0+\s+(?=\??\.)|\0*)${STEP})*!?\0*`, "u");
const END_OF_LIST = /^[^\S\n]*(\n|$|,|\.\s*$|\s[-–—]\s)/;

/** Whether text starts with a URL's path, or with a word that is no name in scope and that more words follow. */
export function startsAsProse(text: string, isKnown: (word: string) => boolean): boolean {
  const word = new RegExp(String.raw`^\s*(${NAME})(?![\p{ID_Continue}$])(-\p{L}|[^\S\n]+[\p{L}/"'\x60{\0])`, "u").exec(
    text,
  )?.[1];
  return word === undefined ? /^[\s\0`"']*\//.test(text) : !isKnown(word);
}

/** `isKnown` tells whether a word is a name in scope, and so not the start of prose. */
export function readTargets(
  tag: Tag,
  source: Source,
  language: Language,
  isKnown: (word: string) => boolean,
): TargetList | undefined {
  const text = markLinks(tag.text).replace(/[`{}]/g, MARKUP);
  const range = (from: number, to: number): Range => ({ start: tag.end + from, end: tag.end + to });
  const targets: Expression[] = [];
  let at = /^\s*:?/.exec(text)![0].length;
  if (/^\s*([-–—]\s|\.?\s*$)/.test(text.slice(at))) return source.report(tag, "missingObject");

  for (;;) {
    const rest = text.slice(at);
    if (targets.length > 0 && startsAsProse(rest, isKnown)) break;
    const [path = ""] = PATH.exec(rest) ?? [];
    const after = rest.slice(path.length);
    const read = /^([([]|\.[^\s\0]|[^\S\n]*([<>=?*%|^)\]]|&&))/.test(after)
      ? ""
      : readExpression(path, tag.end + at, language);
    if (typeof read === "string") {
      const start = text.length - rest.trimStart().length;
      const written = tag.text.slice(start).split("\n")[0]!.trimEnd();
      return source.report(range(start, start + written.length), "notAPath", written);
    }
    targets.push(read);
    at += path.length;
    const comma = /^\s*,/.exec(after);
    at += comma?.[0].length ?? 0;
    if (!comma || /^\s*([-–—]\s|\.?\s*$)/.test(text.slice(at))) break;
  }

  const gap = /^\s*(?:and\s|&&?|;|\+)?\s*/.exec(text.slice(at))![0].length;
  const [second, word] = PATH.exec(text.slice(at + gap)) ?? [];
  if (second && isKnown(word!) && END_OF_LIST.test(text.slice(at + gap + second.length))) {
    const place = withComma(range(at + gap, at + gap + second.length), text.slice(at, at + gap));
    return source.report(place, "missingComma", second.replaceAll(MARKUP, ""), "object");
  }
  return { targets, note: noteFrom(text.slice(at)) };
}
