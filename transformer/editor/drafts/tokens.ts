// A rough reading of code that does not parse. TypeScript's parser, which recovers from errors, finds the literals.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic/internals.js";
import { CLOSERS } from "./endings.js";

export interface Token {
  text: string;
  start: number;
  end: number;
  /** The indent of its line, if it is the first token there. */
  indent: number | undefined;
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|[\p{ID_Continue}$#]+|[-+*%&|^<>=!?.:]+|\S/gu;

export function tokensOf(ts: TypeScript, file: ts.SourceFile): Token[] {
  let masked = "";
  const mask = (node: ts.Node): void => {
    if (!ts.isLiteralExpression(node) && !ts.isTemplateLiteralToken(node) && !ts.isJsxText(node))
      return node.forEachChild(mask);
    const start = Math.max(masked.length, node.getStart(file));
    masked += file.text.slice(masked.length, start) + "_".repeat(Math.max(0, node.end - start));
  };
  mask(file);
  masked += file.text.slice(masked.length);

  const tokens: Token[] = [];
  for (const { 0: text, index: start } of masked.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(text)) continue;
    const gap = masked.slice(tokens.at(-1)?.end ?? 0, start);
    const lineStart = gap.lastIndexOf("\n") + 1;
    const indent = lineStart > 0 || tokens.length === 0 ? /^[ \t]*/.exec(gap.slice(lineStart))![0].length : undefined;
    tokens.push({ text, start, end: start + text.length, indent });
  }
  return tokens;
}

/** The first bracket that is missing, and where it belongs, going by the indents. */
export function missingBracket(tokens: Token[]): { at: number; closer: string } | undefined {
  const count = (brackets: string): number => tokens.filter(({ text }) => brackets.includes(text)).length;
  if (count("([{") <= count(")]}")) return undefined;
  const open: { closer: string; indent: number }[] = [];
  let [indent, at] = [0, 0];
  for (const token of tokens) {
    const top = open.at(-1);
    const closes = token.text === top?.closer;
    const outdent = top && token.indent !== undefined ? top.indent - token.indent : -1;
    const isLeftOpen = closes ? outdent > 0 : outdent >= 0 || ")]}".includes(token.text);
    if (top && isLeftOpen && !/^(case|default)$/.test(token.text)) break;
    // What follows a closing bracket goes on with the line that opened it.
    indent = closes ? open.pop()!.indent : (token.indent ?? indent);
    if (Object.hasOwn(CLOSERS, token.text)) open.push({ closer: CLOSERS[token.text]!, indent });
    at = token.end;
  }
  return open.length > 0 ? { at, closer: open.at(-1)!.closer } : undefined;
}
