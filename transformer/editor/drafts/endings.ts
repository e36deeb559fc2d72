// What a half-written tag lacks at its end.
import { type Language, parseExpression } from "../../source/parse.js";
import { type TagName, isCondition, isPost } from "../../tags/search.js";

export const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/** The quote and the brackets that `code` leaves open, closed from the inside out. */
export function closersOf(code: string): string {
  const open: string[] = [];
  for (const [token, quote, closed] of code.matchAll(/(["'`])(?:\\.|(?!\1)[^\\])*(\1)?|[()[\]{}]/gs)) {
    if (quote && !closed) open.push(quote);
    else if (token in CLOSERS) open.push(CLOSERS[token]!);
    else if (token === open.at(-1)) open.pop();
  }
  return open.reverse().join("");
}

/** Whether the text of a tag ends among the members in its brackets. */
export const endsInBrackets = (text: string): boolean => /^\s*:?\s*\[[^\]]*$/.test(text);

/** What makes a whole tag of `text`, which stops after a name. There is nothing for a condition's prose. */
export function endingOf(name: TagName, text: string, language: Language): string | undefined {
  // Members in brackets need a validator after them, and any will do.
  if (!isCondition(name)) return closersOf(text) + (name === "validatedBy" && endsInBrackets(text) ? " Object" : "");
  if (isPost(name) && endsInBrackets(text)) return "] `true`";
  const [, backticks, code = ""] = /^\s*(?:\[[^\]]*\]\s*)?(`+)(.*)$/s.exec(text) ?? [];
  if (!backticks || code.includes(backticks)) return undefined;
  const closers = closersOf(code);
  const endings = [closers, `:0${closers}`, `${closers}:0`];
  const ending = endings.find((each) => typeof parseExpression(code + each, language) === "object");
  return ending === undefined ? undefined : ending + backticks;
}
