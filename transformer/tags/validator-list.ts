// Reads the text of a `@validatedBy` tag: members in brackets, validators, and prose.
import type { Language } from "../source/parse.js";
import type { Source } from "../source/source.js";
import type { Range } from "../source/tree.js";
import { type Expression, MARKUP, NAME, markLinks, noteFrom, readExpression } from "./expression.js";
import { type MemberName, readMemberList } from "./member-list.js";
import { withComma } from "./missing-comma.js";
import type { Tag } from "./read.js";
import { type Lookup, isMeantAsCall } from "./spaced-call.js";

export interface ValidatorList {
  members: MemberName[] | undefined;
  validators: Expression[];
  /** It names `super`. */
  inherits: boolean;
  note: string | undefined;
}

/** `isKnown` tells whether a word is a name in scope, and so not the start of prose. */
export function readValidators(
  tag: Tag,
  source: Source,
  language: Language,
  isKnown: (word: string) => boolean,
  lookup: Lookup,
): ValidatorList | undefined {
  let text = markLinks(tag.text);
  let at = 0;
  const rest = (): string => text.slice(at);
  const take = (pattern: RegExp): boolean => {
    const match = pattern.exec(rest());
    at += match?.[0].length ?? 0;
    return !!match;
  };
  const range = (from: number, to = at): Range => ({ start: tag.end + from, end: tag.end + to });
  const lineFrom = (from: number): string => text.slice(from).split("\n")[0]!.replaceAll(MARKUP, "").trim();

  /** Moves past a bracket and all up to the one that closes it. */
  function takeBrackets(): boolean {
    let depth = 0;
    const tokens =
      /\/\/.*|(["'`])(?:\\.|(?!\1)[^\\])*\1|(?<=[(,=:]\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/|[()[\]{}]/g;
    for (const { 0: token, index } of rest().matchAll(tokens)) {
      depth += token.length > 1 ? 0 : "([{".includes(token) ? 1 : -1;
      if (depth === 0) return !!(at += index + token.length);
    }
    return false;
  }

  /** Moves past a step that a formatter has parted from the link before it. The validator starts at `from`. */
  function takeAfterSpace(from: number): boolean {
    const linkEnd = at;
    if (take(new RegExp(String.raw`^\s+\??\.#?${NAME}`, "u"))) return true;
    if (take(/^\s+(<[^()\n]*>)?(?=\()/) && takeBrackets()) {
      const read = readExpression(text.slice(from, at), 0, language);
      if (typeof read === "object" && isMeantAsCall(read.node, lookup, isKnown)) return true;
    }
    at = linkEnd;
    // `[1]` could be a footnote, and `[text](address)` a link.
    return take(/^\s+\[("[^"\n]*"|'[^'\n]*')\]/);
  }

  /** Moves past one validator. It fails on a bracket that is not closed. */
  function takeValidator(): boolean {
    const from = at;
    if (new RegExp(String.raw`^(async\b\s*)?(function\b|(${NAME}|\([^()]*\))\s*=>)`, "u").test(rest())) {
      // A function has no end of its own, so it is the longest stretch that can be read.
      const ends = [...rest().matchAll(/\s[-–—]\s|\n|$/g)].map(({ index }) => from + index).reverse();
      at =
        ends.slice(0, 50).find((end) => typeof readExpression(text.slice(from, end), 0, language) !== "string") ??
        text.length;
      return true;
    }
    if (take(/^`[^`]*`/) || (rest().startsWith("{") && takeBrackets()))
      text = text.slice(0, from) + MARKUP + text.slice(from + 1, at - 1) + MARKUP + rest();
    else if (
      !take(new RegExp(String.raw`^[\s\0]*(new\s+\0*)?${NAME}\0*`, "u")) &&
      !(rest().startsWith("(") && takeBrackets())
    )
      return false;
    for (;;) {
      if (take(new RegExp(String.raw`^(\s*\n\s*)?!?\??\.#?${NAME}\0*`, "u"))) continue;
      if (text[at - 1] === MARKUP && tag.text[at - 1] === "}" && takeAfterSpace(from)) continue;
      // After a space, a bracket opens prose, unless a literal follows it.
      if (!take(/^(<[^()\n]*>(?=\()|(?=[([])| +(?=\(\s*[-\d"']))/)) return true;
      if (!takeBrackets()) return false;
    }
  }

  take(/^\s*:?\s*/);
  let members: MemberName[] | undefined;
  if (rest().startsWith("[")) {
    const from = at;
    const { names, length } = readMemberList(rest(), tag.end + from);
    members = names;
    at += length;
    if (members.length === 0)
      return source.report(range(from, from + 1), "unparsableValidator", lineFrom(from), "it lists no member");
  }

  const list: ValidatorList = { members, validators: [], inherits: false, note: undefined };
  do {
    take(/^\s*/);
    const from = at;
    if (/^([-–—]\s|\.?\s*$)/.test(rest())) {
      if (list.validators.length > 0) break;
      return source.report(tag, "missingValidator");
    }
    const closed = takeValidator();
    const marked = text.slice(from, at);
    if (closed && /^[\s\0]*super[\s\0]*$/.test(marked)) list.inherits = true;
    else {
      const read = closed ? readExpression(marked, tag.end + from, language) : "it is not a name or a whole call";
      if (typeof read === "string")
        return source.report(range(from, from + lineFrom(from).length), "unparsableValidator", lineFrom(from), read);
      const parts = read.node.type === "SequenceExpression" ? read.node.expressions : [];
      const offset = read.start - tag.end - 1;
      const split = parts.map(({ start, end }) =>
        readExpression(text.slice(offset + start, offset + end), read.start + start - 1, language),
      );
      list.validators.push(...(parts.length > 0 ? (split as Expression[]) : [read]));
    }
  } while (take(/^\s*,/));

  const proseAt = at;
  const joined = take(/^\s*(and\s|&&?|\|\|?|;|\+)/);
  take(/^\s*/);
  const secondAt = at;
  const linked = /^[\0`{]/.test(rest());
  if (takeValidator() && /^[^\S\n]*(\n|$|,|\.\s*$|\s[-–—]\s)/.test(rest())) {
    const second = text.slice(secondAt, at).replaceAll(MARKUP, "");
    const word = new RegExp(`^${NAME}`, "u").exec(second)?.[0];
    if (word && (linked || isKnown(word) || /^[a-z]+[A-Z(]/.test(second))) {
      const place = withComma(range(secondAt), text.slice(proseAt, secondAt));
      return source.report(place, "missingComma", second, "validator");
    }
  }
  const prose = text.slice(proseAt);
  if (/^[^\S\n]*([<>=!?*/%&|^)\]}]|\.\.|\.[^\s\0])|^[-#][\w$]/.test(prose) || (joined && /^\s*\+/.test(prose)))
    return source.report(
      range(proseAt, proseAt + 1),
      "unparsableValidator",
      tag.text.trim().split("\n")[0]!,
      "an operator follows the name",
    );
  list.note = noteFrom(tag.text.slice(proseAt).replace(/\{@link(?:code|plain)?\s+([^{}]*)\}/g, "$1"));
  return list;
}
