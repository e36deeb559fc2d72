import { spawnSync } from "node:child_process";
import { isMainThread } from "node:worker_threads";
import type { ParserOptions } from "oxc-parser";
import { parserFile } from "./parser.js";

/** The parser takes several times this depth of every construct, even on a worker's smaller stack. */
export const SAFE_DEPTH = 400;

const SKIPPED = [
  /\/\/.*/,
  /\/\*/,
  /"(?:[^"\\\n]|\\.){0,2000}"/,
  /'(?:[^'\\\n]|\\.){0,2000}'/,
  /(?<=[(,=:[!&|?{;] ?)\/(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,200}\//,
];
const COUNTED =
  /\b(?:else|if|do|new|typeof|void|delete|await|yield|keyof|readonly|as|satisfies|extends)\b|[-+*/%&|^~!?:=<>.`;,()[\]{}]/;
const TOKENS = [...SKIPPED, COUNTED].map(({ source }) => source).join("|");
/** Text that is longer is not taken on trust: its backtick may have been in a pattern or in JSX. */
const LONGEST_TEXT = 2000;

/**
 * A rough measure, on the high side, of how deep the tree of `code` is: open brackets, and the operators that have
 * followed each other inside them. An operator counts for less, since it takes less of the parser's stack.
 */
export function estimateDepth(code: string): number {
  const outer: [base: number, depth: number, inTemplate: boolean][] = [];
  const tokens = new RegExp(TOKENS, "g");
  const templateStops = /\\[^]|`|\$\{|$/g;
  const lastCommentEnd = code.lastIndexOf("*/");
  let [base, depth, deepest] = [0, 0, 0];

  function open(inTemplate: boolean): void {
    outer.push([base, depth, inTemplate]);
    base = ++depth;
  }
  /** Moves past a template's text, to its end or into its next `${`. */
  function skipTemplateText(): void {
    const start = (templateStops.lastIndex = tokens.lastIndex);
    let stop: RegExpExecArray;
    do stop = templateStops.exec(code)!;
    while (stop[0].startsWith("\\"));
    tokens.lastIndex = stop.index + stop[0].length;
    if (stop.index - start > LONGEST_TEXT)
      deepest = Math.max(deepest, depth + estimateDepth(code.slice(start, stop.index).replace(/`|\/\*/g, " ")));
    if (stop[0] === "${") open(true);
  }

  for (let match; (match = tokens.exec(code)); deepest = Math.max(deepest, depth)) {
    const [token] = match;
    // A comment that is never closed is something else, such as text in JSX.
    if (token === "/*" && tokens.lastIndex <= lastCommentEnd)
      tokens.lastIndex = code.indexOf("*/", tokens.lastIndex) + 2;
    else if (token.length > 1 && /^["'/]/.test(token)) continue;
    else if ("([{".includes(token)) open(false);
    else if (")]}".includes(token)) {
      const around = outer.pop() ?? [0, 0, false];
      [base, depth] = around;
      // A chain of calls nests, but statements that end in a brace do not.
      if (token !== "}") depth += 0.02;
      else if (around[2]) skipTemplateText();
    } else if (token === ";" || token === ",") depth = base;
    // These two nest across the semicolons and commas between them.
    else if (token === "else" || token === "<") [base, depth] = [base + 0.1, depth + 0.25];
    else {
      depth += 0.25;
      if (token === "`") skipTemplateText();
    }
  }
  return deepest;
}

/** Tries the parser in a process of its own, where running out of stack does not take the host down with it. */
export function survivesParsing(code: string, options: ParserOptions): boolean {
  const parse = `const { parseSync } = require(${JSON.stringify(parserFile())});
    require("node:fs").writeSync(1, "loaded");
    parseSync("file", require("node:worker_threads").workerData, ${JSON.stringify(options)})`;
  // A worker with less stack than this thread has leaves a margin.
  const limits = { stackSizeMb: isMainThread && process.platform !== "win32" ? 6 : 0.8 };
  const script = `new (require("node:worker_threads").Worker)(${JSON.stringify(parse)},
    { eval: true, workerData: require("node:fs").readFileSync(0, "utf8"), resourceLimits: ${JSON.stringify(limits)} })`;
  const env = { ...process.env, NODE_OPTIONS: "" };
  const { status, stdout, stderr, error } = spawnSync(process.execPath, ["-e", script], {
    input: code,
    env,
    timeout: 30_000,
    encoding: "utf8",
  });
  if (stdout?.includes("loaded")) return status === 0;
  const cause = error?.message ?? /^.*error.*$/im.exec(stderr)?.[0] ?? `exit status ${status}`;
  throw new Error(`The process that tries the parser on deeply nested code did not start: ${cause}`);
}
