// Tells a condition from prose, in the text of `@invariant`, `@pre` and `@post`.
import type { Language } from "../source/parse.js";
import { type Node, unwrap } from "../source/tree.js";
import { type Expression, noteFrom, readExpression } from "./expression.js";
import type { Tag } from "./read.js";

export interface Condition {
  expression: Expression;
  note: string | undefined;
  /** Prose follows it with no dash. It may have been meant as prose too, so it never fails a build. */
  tentative: boolean;
}

/** Code in backticks. The offsets are those of the text that it was found in. */
export interface Quoted {
  code: string;
  /** Where the opening backticks, the code, and the text after the closing backticks start. */
  start: number;
  at: number;
  end: number;
}

/** The code in backticks that `text` has at `from`, after any space. */
export function quotedAt(text: string, from = 0): Quoted | undefined {
  const [opening, marks = ""] = /^\s*(`+)/.exec(text.slice(from)) ?? [];
  const at = from + (opening?.length ?? 0);
  const close = opening ? text.indexOf(marks, at) : -1;
  return close < 0
    ? undefined
    : { code: text.slice(at, close), start: at - marks.length, at, end: close + marks.length };
}

/** Whether the text after a condition is nothing, or a reason after a dash. */
export const isSetOff = (rest: string): boolean => /^\.?$/.test(rest.trim()) || /^\s+[-–—](\s|$)/.test(rest);

/** Prose that limits the code before it, as in ``@post `result === null` if the key is missing``. */
const LIMITS =
  /^,?\s*\(?(or(?! else\b|.{0,40}\b(throw|fail|error|crash|raise))|unless|(only )?(if|when)|iff|whenever|while|except|implies|means|provided|as long as|in case)\b/;
/** Prose that says the code before it must be false. ``@pre `n >= 0` must not be negative`` is no such thing. */
const REVERSES =
  /^\s*((must|may|should|does|can) ?(not|never) (happen|hold|occur|be (true|the case))|is ((not|never) (allowed|permitted|supported|valid|true)|an error|false|invalid|illegal|forbidden|rejected|refused))\b/;

export const qualifies = (rest: string): boolean => LIMITS.test(rest) || REVERSES.test(rest);

/** The condition in a tag. It is `undefined` for prose, and for what is only nearly a condition. */
export function readCondition(tag: Tag, language: Language): Condition | undefined {
  const quoted = quotedAt(tag.text);
  const expression = quoted && readExpression(quoted.code, tag.end + quoted.at, language);
  if (typeof expression !== "object") return undefined;
  const rest = tag.text.slice(quoted!.end);
  const tentative = !isSetOff(rest);
  const isReason = /^[\s:.,;–—]/.test(rest) && !qualifies(rest) && !nextTest(tag.text, quoted!.end, language);
  if (tentative && !(isReason && compares(expression.node))) return undefined;
  return { expression, note: noteFrom(rest.replace(/^\s*,/, "")), tentative };
}

/** A second test in backticks, which a word or two join to the one that ends at `from`. */
export function nextTest(
  text: string,
  from: number,
  language: Language,
): { word: string; expression: Expression; end: number } | undefined {
  const [joint, word = ""] = /^\s*[,;]?\s*(&&|\|\||[a-z]+(?: [a-z]+)?)?\s*(?=`)/i.exec(text.slice(from)) ?? [];
  const quoted = joint === undefined ? undefined : quotedAt(text, from + joint.length);
  const expression = quoted && readExpression(quoted.code, 0, language);
  if (typeof expression !== "object") return undefined;
  // In ``and `items` must be sorted``, the second is the subject of a sentence.
  const isLogical = /^(and|or|unless|if|iff|when|implies|&&|\|\||)$/i.test(word);
  const isTest = compares(expression.node)
    ? isLogical || !word.includes(" ") || /^(and|or|only) /.test(word)
    : isLogical && (looksLikeTest(expression.node) || isSetOff(text.slice(quoted!.end)));
  return isTest ? { word: word.toLowerCase(), expression, end: quoted!.end } : undefined;
}

export const COMPARISON: RegExp = /^([<>]=?|[=!]==?|instanceof|in)$/;

/** Whether this is a comparison, or has one under `&&`, `||` and `!`. */
export function compares(wrapped: Node, operators: RegExp = COMPARISON): boolean {
  const node = unwrap(wrapped);
  if (node.type === "UnaryExpression") return node.operator === "!" && compares(node.argument, operators);
  if (node.type === "LogicalExpression")
    return node.operator !== "??" && (compares(node.left, operators) || compares(node.right, operators));
  return node.type === "BinaryExpression" && operators.test(node.operator);
}

/** Whether code reads as a test, and not as the name of a thing. */
export function looksLikeTest(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "ChainExpression") return looksLikeTest(node.expression);
  if (node.type === "UnaryExpression" || node.type === "LogicalExpression") return /^(!|&&|\|\|)$/.test(node.operator);
  return node.type === "CallExpression" || node.type === "ConditionalExpression" || compares(node);
}
