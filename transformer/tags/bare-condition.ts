import { type Language, parseExpression } from "../source/parse.js";
import { type Finding, type Source, withFix } from "../source/source.js";
import { type Node, unwrap } from "../source/tree.js";
import { compares, looksLikeTest } from "./condition.js";
import { oneLine } from "./expression.js";
import type { Tag } from "./read.js";

/** Code that has no backticks, or has them around only a part, or stands in other marks. */
export function reportBare(tag: Tag, source: Source, language: Language): undefined {
  const { text, name } = tag;
  const start = /^\s*(?::|[-–—](?=\s))?\s*/.exec(text)![0].length;
  // The code is all of the text, where a dash is a minus, or what stands before the reason.
  const ends = [text.trimEnd().replace(/\.$/, "").length, text.search(/(?<!\s)\s+[-–—]\s(?=[^<>=]*$)/)];
  for (const end of ends.filter((each) => each > start)) {
    const written = oneLine(text.slice(start, end));
    const code = written
      .replace(/\{@link(?:code|plain)?\s+([^\s|{}]+)\s*\}/g, "$1")
      .replace(/`|;$/g, "")
      .replace(/^(?:\{(.*)\}|"([^"]*)"|'([^']*)')$/, "$1$2$3")
      .trim();
    const parsed = parseExpression(code, language);
    if (typeof parsed === "string") continue;
    const rewriteAs = (whole: string): Finding =>
      withFix(tag, whole, { start: tag.start, end: tag.end + end }, `Write ${whole}`);

    const isLink = /^\{@link[^{}()]*\}$/.test(written);
    if (isLink || (parsed.node.type === "ArrowFunctionExpression" && name !== "post" && compares(parsed.node.body))) {
      const whole = name === "post" ? `@post \`${code}(result)\`` : `@validatedBy ${isLink ? written : code}`;
      return source.report(
        rewriteAs(whole),
        "nearCondition",
        `@${name}`,
        "it holds a validator, not a condition",
        whole,
      );
    }
    if (!isPlainlyCode(parsed.node, code)) continue;
    const whole = `@${name} \`${code}\``;
    return written.includes("`")
      ? source.report(rewriteAs(whole), "nearCondition", `@${name}`, "its code is not alone in backticks", whole)
      : source.report(rewriteAs(whole), "missingBackticks", source.code.slice(tag.start, tag.end), code);
  }
  return undefined;
}

/** Words can parse too: `sorted (ascending)` is a call, and `items in order` a comparison. */
function isPlainlyCode(wrapped: Node, code: string): boolean {
  const node = unwrap(wrapped);
  if (compares(node, /^([<>]=?|[=!]==?|instanceof)$/) || isOnThis(node)) return true;
  if (node.type === "BinaryExpression") return node.operator === "in" && isOnThis(node.right);
  return looksLikeTest(node) && !/^[\w$]+\s+\(/.test(code);
}

export function isOnThis(wrapped: Node): boolean {
  let node = unwrap(wrapped);
  if (node.type === "ChainExpression") node = node.expression;
  if (node.type !== "MemberExpression") return false;
  while (node.type === "MemberExpression") node = unwrap(node.object);
  return node.type === "ThisExpression";
}
