// Syntax errors that leave a tree to work on: those that the user has silenced, and those that checks would hide.
import type { Comment, OxcError, ParserOptions, Program } from "oxc-parser";
import { parseSync } from "./parser.js";
import { LINE_BREAK, countUpTo } from "./source.js";
import { walk } from "./tree.js";

/** A test of whether `@ts-expect-error`, `@ts-ignore` or `@ts-nocheck` covers an error. */
export function silencedBy(comments: Comment[], code: string): (error: OxcError) => boolean {
  if (comments.some(({ value }) => /^[\s/]*@ts-nocheck\b/.test(value))) return () => true;
  const breaks = Array.from(code.matchAll(new RegExp(LINE_BREAK, "g")), ({ index }) => index);
  const lineAt = (offset: number): number => countUpTo(breaks, offset - 1);
  const textOf = (line: number): string => code.slice((breaks[line - 1] ?? -1) + 1, breaks[line]).trim();
  const covered = new Set<number>();
  for (const { value, end } of comments) {
    if (!/(^|\n)[\s/*]*@ts-(expect-error|ignore)\b[^\n]*$/.test(value.slice(-1000))) continue;
    // As for the compiler, it reaches past blank lines and other line comments.
    let line = lineAt(end) + 1;
    while (line < breaks.length && !covered.has(line) && /^(\/\/|$)/.test(textOf(line))) covered.add(line++);
    covered.add(line);
  }
  return ({ labels }) => labels.some(({ start }) => covered.has(lineAt(start)));
}

/**
 * The first of a file's `errors` that its rewritten text no longer has. Checks put a body into a block, where
 * `twice(n) { const n = 2; }` is legal, and such a file would pass its tests and fail its release.
 */
export function hiddenError(
  program: Program,
  errors: OxcError[],
  rewritten: string,
  options: ParserOptions,
): OxcError | undefined {
  if (errors.length === 0) return undefined;
  const left = new Map<string, number>();
  // The parser reads `#!` only as the very first bytes.
  for (const { message } of parseSync(rewritten.replace(/^\uFEFF/, ""), options).errors)
    left.set(message, (left.get(message) ?? 0) + 1);
  const lexical = lexicalNames(program);
  return errors.find(({ message, labels }) => {
    // TypeScript objects to a function and a `var` of one name, but the code runs.
    if (isRedeclaration(message) && !labels.some(({ start }) => lexical.has(start))) return false;
    left.set(message, (left.get(message) ?? 0) - 1);
    return left.get(message)! < 0;
  });
}

export const isRedeclaration = (message: string): boolean => message.includes("already been declared");

/** Where the names that `let`, `const`, `using`, `class` and `enum` declare start. */
function lexicalNames(program: Program): Set<number> {
  const starts = new Set<number>();
  walk(program, (node) => {
    const ids = node.type === "VariableDeclaration" && node.kind !== "var" ? node.declarations.map(({ id }) => id) : [];
    for (const id of ids) walk(id, ({ start }) => void starts.add(start));
    if ((node.type === "ClassDeclaration" || node.type === "TSEnumDeclaration") && node.id) starts.add(node.id.start);
  });
  return starts;
}
