import type { Problem } from "../../diagnostics/catalogue.js";
import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Range } from "../../source/tree.js";

/** What it means when the compiler finds an error in a stretch of a probe. */
export interface Meaning {
  /** Where to report it, in the user's file. */
  place: Range;
  /** Whether the stretch is the user's own text, so that an error keeps its offset within it. */
  verbatim?: boolean;
  /** Of the errors in one group, only those of the lowest `rank` are reported: the others follow from them. */
  group: object;
  rank: number;
  /** The edits that mend a problem whose message suggests no name. */
  fixes?: Fix[] | undefined;
  problem(code: number, message: string, atStart: boolean): Problem | undefined;
}

/** The name that a message of the compiler offers in place of a misspelt one. */
export const suggestedName = (message: string): string | undefined =>
  /Did you mean (?:to write )?'([#\p{ID_Continue}$]+)'\?/u.exec(message)?.[1];

/** The text of a probe. An error in a plain string is not reported. */
export type Code = string | { text: string; meaning: Meaning } | Code[];

/** A template whose holes are `Code`. */
export function code(strings: TemplateStringsArray, ...holes: Code[]): Code {
  return strings.map((text, index) => [text, holes[index] ?? ""]);
}

/** The same text, with no error in it reported. */
export function unreported(part: Code): string {
  return Array.isArray(part) ? part.map(unreported).join("") : typeof part === "string" ? part : part.text;
}

export interface Insertion {
  at: number;
  code: Code;
  /** It stands among the members of a type, where a semicolon by itself may not. */
  isInType?: boolean;
}

export interface Assembled {
  text: string;
  /** Both in order, as spans of `text`. */
  insertions: Range[];
  stretches: (Range & { meaning: Meaning })[];
}

export function assemble(source: string, insertions: Insertion[]): Assembled {
  const result: Assembled = { text: "", insertions: [], stretches: [] };
  const append = (part: Code): void => {
    const start = result.text.length;
    if (Array.isArray(part)) part.forEach(append);
    else if (typeof part === "string") result.text += part;
    else result.stretches.push({ start, end: (result.text += part.text).length, meaning: part.meaning });
  };
  let copied = 0;
  for (const insertion of insertions.toSorted((a, b) => a.at - b.at)) {
    const start = (result.text += source.slice(copied, insertion.at)).length;
    // On lines of its own, beyond the reach of a `//` comment or a `@ts-ignore`.
    append([insertion.isInType ? "\n" : "\n;\n", insertion.code, "\n"]);
    result.insertions.push({ start, end: result.text.length });
    copied = insertion.at;
  }
  result.text += source.slice(copied);
  return result;
}
