// Warns of text that was probably meant as a condition and is not one, and works out how it should be written.
import { type Language, parseExpression } from "../source/parse.js";
import { type Source, withFix } from "../source/source.js";
import { isOnThis, reportBare } from "./bare-condition.js";
import { type Quoted, isSetOff, looksLikeTest, nextTest, qualifies, quotedAt } from "./condition.js";
import { type Expression, noteFrom, oneLine, readExpression } from "./expression.js";
import type { Tag } from "./read.js";

/** Slips inside backticks, each with what JavaScript has for it. */
const REPAIRS: [RegExp, string][] = [
  [/&amp;/g, "&"],
  [/&lt;/g, "<"],
  [/&gt;/g, ">"],
  [/\band\b/gi, "&&"],
  [/\bor\b/gi, "||"],
  [/\bis not\b|≠|<>|=\/=/gi, "!=="],
  [/\bnot\s+/gi, "!"],
  [/≤|=</g, "<="],
  [/≥/g, ">="],
  [/(?<![<>=!])=(?![=>])/g, "==="],
];
/** An operator that is not part of markup, of a type such as `Set<T>` or of a flag such as `--a=b`. */
const OPERATOR =
  /\s([<>]=?|[=!]={0,2}|=<|<>|&&|\|\|)(\s|$)|[\w)\]]([=!]==?|[<>]=)|[≤≥≠]|\s&(amp;&|[lg]t;)|[\w)\]]&(amp;&|lt;=|gt;=)/;

const inBackticks = (code: string): string => (code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``);

export function reportNearCondition(tag: Tag, source: Source, language: Language): undefined {
  const quoted = quotedAt(tag.text);
  const problems = source.diagnostics.length;
  if (quoted) reportQuoted(tag, quoted, source, language);
  return source.diagnostics.length === problems ? reportBare(tag, source, language) : undefined;
}

function reportQuoted(tag: Tag, quoted: Quoted, source: Source, language: Language): undefined {
  /** Suggests `code` for the text up to `end`, and a dash before any prose after that. */
  function report(why: string, code: string | undefined, end = quoted.end): undefined {
    const rest = tag.text.slice(end);
    const reason = noteFrom(rest.replace(/^\s*,/, ""));
    if (code === undefined || qualifies(rest)) {
      const example = code === undefined ? "…" : qualified(code, rest);
      return source.report(tag, "nearCondition", `@${tag.name}`, why, `@${tag.name} ${inBackticks(example)}`);
    }
    const separator = isSetOff(rest) ? "" : /^[^\S\n]*[:.,;–—]?[^\S\n]*/.exec(rest)![0];
    const dash = isSetOff(rest) ? "" : rest[separator.length] === "\n" ? " -" : " - ";
    const replaced = { start: tag.end + quoted.start, end: tag.end + end + separator.length };
    const whole = `@${tag.name} ${inBackticks(code)}${reason ? ` - ${reason.replace(/(?<=^.{59}).{2,}/u, "…")}` : ""}`;
    const place = withFix(tag, inBackticks(code) + dash, replaced, `Write ${whole}`);
    return source.report(place, "nearCondition", `@${tag.name}`, why, whole);
  }

  const first = readExpression(quoted.code, 0, language);
  if (typeof first === "string") {
    const standsAlone = isSetOff(tag.text.slice(quoted.end));
    if (!OPERATOR.test(quoted.code) && !(standsAlone && /\w\(|\bthis\.|^\s*!/.test(quoted.code))) return undefined;
    return report(`its code cannot be read (${first.replace(/\.$/, "")})`, repair(oneLine(quoted.code), language));
  }

  let [code, end] = [first, quoted.end];
  for (let next; (next = nextTest(tag.text, end, language)); end = next.end) {
    if (end === quoted.end && !looksLikeTest(first.node) && !(isOnThis(first.node) && isTestOrLast(next, tag)))
      return undefined;
    const joined = readExpression(join(code, next.word, next.expression), 0, language);
    if (typeof joined === "string") return report("a word joins two tests", undefined);
    code = joined;
  }
  if (end > quoted.end) return report("a word joins two tests", code.text, end);
  if (!looksLikeTest(first.node)) return undefined;
  const why = qualifies(tag.text.slice(end))
    ? "the words after its code change the meaning"
    : "no dash sets off its prose";
  return report(why, first.text);
}

/** The shape of one condition that says what `code` and the words after it say. */
function qualified(code: string, words: string): string {
  if (/^\W*(if|when|while|provided|as long as|in case)/.test(words)) return `!(…) || ${code}`;
  if (/^\W*(implies|means|only)/.test(words)) return `!(${code}) || …`;
  return /^\W*(or|unless|except)/.test(words) ? `${code} || …` : `!(${code})`;
}

const isTestOrLast = ({ expression, end }: { expression: Expression; end: number }, { text }: Tag): boolean =>
  looksLikeTest(expression.node) || isSetOff(text.slice(end));

function repair(code: string, language: Language): string | undefined {
  // Strings are at the odd places.
  const parts = code.split(/("[^"]*"|'[^']*')/);
  const mend = (part: string): string => REPAIRS.reduce((text, [slip, meant]) => text.replace(slip, meant), part);
  const repaired = parts.map((part, index) => (index % 2 ? part : mend(part))).join("");
  const unclosed = Math.max(0, repaired.split("(").length - repaired.split(")").length);
  return [repaired + ")".repeat(unclosed), repaired.replace(/\s*(&&|\|\||;)$/, "")].find(
    (candidate) => typeof parseExpression(candidate, language) === "object",
  );
}

function join(left: Expression, word: string, right: Expression): string {
  const operand = ({ node, text }: Expression, operator: string): string =>
    node.type === "ConditionalExpression" || (node.type === "LogicalExpression" && node.operator !== operator)
      ? `(${text})`
      : text;
  if (/^(if|when|whenever)$/.test(word)) return `!(${right.text}) || ${operand(left, "||")}`;
  if (/^(implies|then|means|only (if|when))$/.test(word)) return `!(${left.text}) || ${operand(right, "||")}`;
  if (word === "iff") return `(${left.text}) === (${right.text})`;
  const operator = /^(or|unless|\|\|)(?!\w)/.test(word) ? "||" : "&&";
  return `${operand(left, operator)} ${operator} ${word.endsWith(" not") ? `!(${right.text})` : operand(right, operator)}`;
}
