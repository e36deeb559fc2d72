// The rewriter's parser stops at a syntax error, and a file has one for much of the time that it is being typed.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic/internals.js";
import { parseFile } from "../../source/parse.js";
import type { Range } from "../../source/tree.js";
import { blank, overwrite } from "./draft.js";
import { missingBracket, tokensOf } from "./tokens.js";

const MOST_REPAIRS = 12;

/** Closes brackets and blanks as little code as it can, until the text parses. No offset moves. */
export function mendCode(ts: TypeScript, broken: string, fileName: string): string {
  const firstError = (text: string): number => {
    const parsed = parseFile(text, fileName);
    return "problem" in parsed ? parsed.at : Infinity;
  };
  let text = broken;
  for (let count = 0; count < MOST_REPAIRS; count++) {
    const error = firstError(text);
    if (error === Infinity) break;
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
    const tokens = tokensOf(ts, file);
    const missing = missingBracket(tokens);
    // The bracket takes the place of the space or line break there.
    if (missing && missing.at <= error && /^\s?$/.test(text.charAt(missing.at))) {
      text = overwrite(text, missing.at, missing.closer);
      continue;
    }
    // An error shows at the token that is wrong, or at the one after a gap.
    const index = tokens.findLastIndex(({ end }) => end <= error);
    const near = tokens.slice(Math.max(0, index), index + 2);
    const suspects = [...near, ...near.flatMap(({ start }) => partsAround(ts, file, start))];
    const culprit = suspects
      .toSorted((a, b) => a.end - a.start - (b.end - b.start))
      .find((range) => firstError(blank(text, range)) > lineEnd(text, Math.max(error, range.end)));
    if (!culprit) break;
    text = blank(text, culprit);
  }
  return text;
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** The statements and members around an offset. Each takes in its JSDoc, whose tags would else pass to the next. */
function partsAround(ts: TypeScript, file: ts.SourceFile, offset: number): Range[] {
  const parts: Range[] = [];
  const visit = (node: ts.Node): void => {
    if (offset < node.pos || offset >= node.end) return;
    if (ts.isStatement(node) || ts.isClassElement(node)) parts.push({ start: node.pos, end: node.end });
    if (ts.isBlock(node)) parts.push({ start: node.statements.pos, end: node.statements.end });
    node.forEachChild(visit);
  };
  file.forEachChild(visit);
  return parts;
}
