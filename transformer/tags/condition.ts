import { type Language, parseExpression } from "../source/parse.js";
import { type Node, unwrap } from "../source/tree.js";
import { type Expression, noteFrom, readExpression } from "./expression.js";
import type { Tag } from "./read.js";

export interface Condition {
  expression: Expression;
  note: string | undefined;
}

/** The code and the reason of a tag whose whole text has the form of a condition. */
export function splitCondition({ text }: Tag): { at: number; code: string; reason: string } | undefined {
  const open = /^\s*(`+)/.exec(text);
  const close = open ? text.indexOf(open[1]!, open[0].length) : -1;
  if (!open || close < 0) return undefined;
  const reason = text.slice(close + open[1]!.length);
  const whole = /^\.?$/.test(reason.trim()) || /^\s+[-–—](\s|$)/.test(reason);
  return whole ? { at: open[0].length, code: text.slice(open[0].length, close), reason } : undefined;
}

/** The condition in a tag. It is `undefined` for prose. */
export function readCondition(tag: Tag, language: Language): Condition | undefined {
  const split = splitCondition(tag);
  const expression = split && readExpression(split.code, tag.end + split.at, language);
  return typeof expression === "object" ? { expression, note: noteFrom(split!.reason) } : undefined;
}

/** The text of a tag that is plainly a comparison whose backticks are missing. */
export function bareComparison({ text }: Tag, language: Language): string | undefined {
  if (text.includes("`") || !/[<>=]/.test(text)) return undefined;
  return [text, text.split(/\s[-–—]\s(?=[^<>=]*$)/)[0]!]
    .map((candidate) => candidate.replace(/\s+/g, " ").trim())
    .find((candidate) => {
      const parsed = parseExpression(candidate, language);
      return typeof parsed === "object" && compares(parsed.node);
    });
}

function compares(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "LogicalExpression") return compares(node.left) || compares(node.right);
  return node.type === "BinaryExpression" && /^([<>]=?|[=!]==?)$/.test(node.operator);
}
