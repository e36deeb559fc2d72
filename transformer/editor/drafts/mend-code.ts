// The rewriter's parser stops at a syntax error, and a file has one for much of the time that it is being typed.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic/internals.js";
import { parseFile } from "../../source/parse.js";
import type { Range } from "../../source/tree.js";
import { blank, overwrite } from "./draft.js";
import { type Token, missingBracket, tokensOf } from "./tokens.js";

const MOST_REPAIRS = 12;
/** How many lines of code may lie between a mistake and the error that it causes. */
const REACH = 4;

/** Closes brackets and blanks as little code as it can, until the text parses. No offset moves. */
export function mendCode(ts: TypeScript, broken: string, fileName: string): string {
  const firstError = (text: string): number => {
    const parsed = parseFile(text, fileName);
    // A file that is too large or too deep is beyond mending.
    return "problem" in parsed && parsed.problem[0] === "unreadableFile" ? parsed.at : Infinity;
  };
  let text = broken;
  for (let count = 0, error; count < MOST_REPAIRS && (error = firstError(text)) < Infinity; count++) {
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
    const tokens = tokensOf(ts, file);
    const missing = missingBracket(tokens);
    // The bracket takes the place of the space or line break there.
    const closes = missing && missing.at <= error && /^\s?$/.test(text.charAt(missing.at));
    const closed = closes ? overwrite(text, missing.at, missing.closer) : undefined;
    if (closed && firstError(closed) === Infinity) return closed;

    // Most often one line is at fault: the one that is being typed.
    const line = suspectLines(text, error, missing?.at).find((each) => firstError(blank(text, each)) === Infinity);
    if (line) return blank(text, line);

    const at = error;
    const getsFurther = (part: Range): boolean => firstError(blank(text, part)) > lineEnd(text, Math.max(at, part.end));
    const part = closed ? undefined : suspectParts(ts, file, tokens, error).find(getsFurther);
    if (!closed && !part) break;
    text = closed ?? blank(text, part!);
  }
  return text;
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** The last lines up to an error, and those that leave a bracket or a template open. None is the start of what a tag sits on. */
function suspectLines(text: string, error: number, bracket = -1): Range[] {
  const lines = [...text.slice(0, lineEnd(text, error)).matchAll(/^.*\S.*$/gm)]
    .filter(
      ({ 0: line }, index, all) => !/^\s*(\*|\/\/)|\/\*\*/.test(line) && !all[index - 1]?.[0].trimEnd().endsWith("*/"),
    )
    .map(({ 0: line, index: start }) => ({ start, end: start + line.length, backticks: line.split("`").length - 1 }))
    .reverse();
  const open = lines.filter(({ start, end, backticks }) => backticks % 2 === 1 || (start < bracket && bracket <= end));
  return [...new Set([...lines.slice(0, REACH), ...open.slice(0, REACH)])];
}

/** The tokens, statements and members around an error, the smallest first. */
function suspectParts(ts: TypeScript, file: ts.SourceFile, tokens: Token[], error: number): Range[] {
  // An error shows at the token that is wrong, or at the one after a gap.
  const index = tokens.findLastIndex(({ end }) => end <= error);
  const near = tokens.slice(Math.max(0, index), index + 2);
  const parts: Range[] = [...near];
  const visit = (node: ts.Node): void => {
    if (!near.some(({ start }) => node.pos <= start && start < node.end)) return;
    // This takes in the JSDoc, whose tags would else pass to the next declaration.
    if (ts.isStatement(node) || ts.isClassElement(node)) parts.push({ start: node.pos, end: node.end });
    if (ts.isBlock(node)) parts.push({ start: node.statements.pos, end: node.statements.end });
    node.forEachChild(visit);
  };
  file.forEachChild(visit);
  return parts.toSorted((a, b) => a.end - a.start - (b.end - b.start));
}
