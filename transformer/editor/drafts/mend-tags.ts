// Tags that are half-written or have an error still name things, and a rename or a clean-up must not lose those.
import { type Analysis, analyse } from "../../analyse.js";
import { checksOf } from "../../compiler/probes/mentions.js";
import { type Language, languageOf } from "../../source/parse.js";
import { type Tag, readTags } from "../../tags/read.js";
import { isCondition } from "../../tags/search.js";
import { type Addition, type Draft, draftOf } from "./draft.js";
import { endingOf } from "./endings.js";

/** A draft, with a plan that keeps the tags that have errors, and takes any unknown name for a global. */
export interface Reading {
  draft: Draft;
  analysis: Analysis;
}

export function read(draft: Draft, fileName: string): Reading {
  return { draft, analysis: analyse(draft.text, fileName, { keepFaulty: true, isGlobal: () => true }) };
}

/** Reads a text again with its half-written tags finished, if it has any. `reading` must have no insertions. */
export function mendTags(reading: Reading): Reading {
  const { code, fileName } = reading.analysis.source;
  const additions = unreadTags(reading.analysis).flatMap((tag) => finish(tag, languageOf(fileName)) ?? []);
  return additions.length > 0 ? read(draftOf(code, additions), fileName) : reading;
}

/** The words in the tags that were meant to take effect and still cannot be read. Any of them may be a name. */
export function strayWords(analysis: Analysis): { word: string; at: number }[] {
  const isReported = ({ start, end, text }: Tag): boolean =>
    analysis.diagnostics.some((each) => start <= each.start && each.start < end + text.length);
  return unreadTags(analysis)
    .filter(isReported)
    .flatMap(({ start, text }) => {
      const [code] = text.split(/\s[-–—]\s/);
      const words = code!.match(/(?<![.@#\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];
      return words.map((word) => ({ word, at: start }));
    });
}

function unreadTags({ parsed, plan }: Analysis): Tag[] {
  const planned = new Set([...checksOf(plan).keys()].map(({ tag }) => tag.start));
  return (parsed?.comments ?? [])
    .filter(({ type, value }) => type === "Block" && value.startsWith("*") && value.includes("@"))
    .flatMap(({ value, start }) => readTags(value, start + "/*".length))
    .filter(({ name, start }) => name !== "unvalidated" && !planned.has(start));
}

function finish({ name, text, end }: Tag, language: Language): Addition | undefined {
  const closed = isCondition(name) ? /^\s*(?:\[[^\]]*\]\s*)?(`+)(?!`).*?(?=\1)/s.exec(text) : null;
  const written = closed?.[0] ?? /^\s*.*/.exec(text)![0].trimEnd();
  // After a dot, an operator or a bracket that is not a call's, a name is missing too.
  const missing = /([-+*/%&|^<>=?:,.#![]|[^\w$)\]]\()\s*$/.test(written) ? "$" : "";
  const ending = endingOf(name, written + missing, language);
  const added = ending === undefined ? "" : missing + (closed ? ending.slice(0, -closed[1]!.length) : ending);
  return added ? { at: end + written.length, text: added } : undefined;
}
