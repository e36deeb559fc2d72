import type { Comment, OxcError, ParserOptions, Program } from "oxc-parser";
import type { Problem } from "../diagnostics/catalogue.js";
import { SAFE_DEPTH, estimateDepth, survivesParsing } from "./depth.js";
import { parseSync } from "./parser.js";
import { isRedeclaration, silencedBy } from "./syntax-errors.js";
import { type Node, walk } from "./tree.js";

export type Language = NonNullable<ParserOptions["lang"]>;

export interface Parsed {
  program: Program;
  comments: Comment[];
  /** It has syntax that only a module can have, which may be `import type`. */
  hasModuleSyntax: boolean;
  /** Errors of scope and of strict mode, which are left for the compiler or the engine to report. */
  earlyErrors: OxcError[];
  /** What the parser was given, to find them. */
  options: ParserOptions;
}

export interface Unreadable {
  at: number;
  problem: Problem;
}

const LARGEST = 20 * 1024 * 1024;

export function languageOf(fileName: string): Language {
  const extension = /\.(tsx|[cm]?ts|jsx|[cm]?js)$/i.exec(fileName)?.[1]?.toLowerCase() ?? "ts";
  return extension === "tsx" ? "tsx" : extension.endsWith("ts") ? "ts" : "jsx";
}

export function parseFile(code: string, fileName: string): Parsed | Unreadable {
  if (code.length > LARGEST || Buffer.byteLength(code) > LARGEST) return { at: 0, problem: ["fileTooLarge"] };
  const lang = languageOf(fileName);
  // The parser reads `#!` only as the very first bytes.
  const text = code.startsWith("\uFEFF#!") ? `#!_${code.slice(3)}` : code;
  if (
    estimateDepth(text) > SAFE_DEPTH &&
    !survivesParsing(text, { lang, sourceType: "unambiguous", showSemanticErrors: true })
  )
    return { at: 0, problem: ["tooDeep"] };
  try {
    return parseAsAnyKind(text, lang);
  } catch (error) {
    // The tree comes over as one string, which a dense file can make longer than a string can be.
    if (text.length > LARGEST / 20 && /\bstring\b/i.test(String(error))) return { at: 0, problem: ["fileTooLarge"] };
    throw error;
  }
}

function parseAsAnyKind(text: string, lang: Language): Parsed | Unreadable {
  let first: Unreadable | undefined;
  let silenced: Parsed | undefined;
  for (const sourceType of ["unambiguous", "module", "commonjs"] as const) {
    const options = { lang, sourceType, showSemanticErrors: true };
    const result = parseSync(text, options);
    const { comments, errors, module } = result;
    const grammar = errors.length > 0 ? parseSync(text, { lang, sourceType }).errors : [];
    const messages = new Set(grammar.map(({ message }) => message));
    const earlyErrors = errors.filter(({ message }) => !messages.has(message));
    const parsed = (): Parsed => ({
      program: result.program,
      comments,
      hasModuleSyntax: module.hasModuleSyntax,
      earlyErrors,
      options,
    });
    if (grammar.length === 0) return parsed();

    // After an error that it cannot get past, the parser gives an empty tree.
    const isSilenced = silencedBy(comments, text);
    const error = result.program.body.length > 0 ? grammar.find((each) => !isSilenced(each)) : grammar.at(-1);
    if (error) first ??= unreadable(error);
    else silenced ??= parsed();
  }
  return silenced ?? first!;
}

/** Of a name that is declared twice, the second place is the one to show. */
export function unreadable({ message, labels }: OxcError): Unreadable {
  const label = isRedeclaration(message) ? labels.at(-1) : labels[0];
  return { at: label?.start ?? 0, problem: ["unreadableFile", message] };
}

/**
 * Parses text from a tag as one expression, or gives the reason why it is none. `source` is `text` on one line and at
 * the same length, and offsets in the tree are one more than those in it.
 */
export function parseExpression(text: string, language: Language): { node: Node; source: string } | string {
  if (estimateDepth(text) > SAFE_DEPTH) return "it is nested too deeply";
  const lang = language === "jsx" ? "js" : "ts";
  // Only CommonJS allows `new.target` outside a function. Unread, a condition with it would pass for prose.
  const sourceType = text.includes("new.target") ? "commonjs" : "module";
  const { program, errors, comments } = parseSync(`(${text}\n)`, { lang, sourceType });
  if (errors[0]) return errors[0].message;
  const [statement, second] = program.body;
  const outer = statement?.type === "ExpressionStatement" && !second ? statement.expression : undefined;
  if (outer?.type !== "ParenthesizedExpression") return "its brackets do not match";

  let source = text;
  for (const { start, end } of comments)
    source = source.slice(0, start - 1) + " ".repeat(end - start) + source.slice(end - 1);
  source = source.slice(0, text.length).replace(/[\n\r\u2028\u2029]/g, " ");
  let broken = false;
  walk(outer, (node) => {
    const isText = node.type === "Literal" || node.type === "TemplateElement";
    broken ||= isText && /[\n\r\u2028\u2029]/.test(text.slice(node.start - 1, node.end - 1));
  });
  if (broken) return "a string in it runs over a line break";
  return source === text ? { node: outer.expression, source } : parseExpression(source, language);
}
