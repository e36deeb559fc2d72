import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { isMainThread } from "node:worker_threads";
import type { ParserOptions } from "oxc-parser";

/** The parser takes several times this depth of every construct, even on a worker's smaller stack. */
export const SAFE_DEPTH = 400;

const SKIPPED = [
  /\/\/.*/,
  /\/\*[^]*?(?:\*\/|$)/,
  /"(?:[^"\\\n]|\\.){0,2000}"/,
  /'(?:[^'\\\n]|\\.){0,2000}'/,
  /`(?:[^`\\$]|\\.){0,2000}`/,
  /(?<=[(,=:[!&|?{;] ?)\/(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,200}\//,
];
const COUNTED =
  /\b(?:else|if|do|new|typeof|void|delete|await|yield|keyof|readonly|as|satisfies|extends)\b|[-+*/%&|^~!?:=<>.`;,()[\]{}]/;
const TOKENS = new RegExp([...SKIPPED, COUNTED].map(({ source }) => source).join("|"), "g");

/**
 * A rough measure, on the high side, of how deep the tree of `code` is: open brackets, and the operators that have
 * followed each other inside them. An operator counts for less, since it takes less of the parser's stack.
 */
export function estimateDepth(code: string): number {
  const outer: [base: number, depth: number][] = [];
  let [base, depth, deepest] = [0, 0, 0];
  for (const [token] of code.matchAll(TOKENS)) {
    // What looked like a comment was something else, and hides the rest of the file.
    if (token.startsWith("/*") && !token.endsWith("*/")) return Infinity;
    if (token.length > 1 && /^["'`/]/.test(token)) continue;
    if ("([{".includes(token)) {
      outer.push([base, depth]);
      base = ++depth;
    } else if (")]}".includes(token)) {
      [base, depth] = outer.pop() ?? [0, 0];
      // A chain of calls nests, but statements that end in a brace do not.
      if (token !== "}") depth += 0.02;
    } else if (token === ";" || token === ",") depth = base;
    // These two nest across the semicolons and commas between them.
    else if (token === "else" || token === "<") [base, depth] = [base + 0.1, depth + 0.25];
    else depth += 0.25;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** Tries the parser in a process of its own, where running out of stack does not take the host down with it. */
export function survivesParsing(code: string, options: ParserOptions): boolean {
  const parser = JSON.stringify(createRequire(import.meta.filename).resolve("oxc-parser"));
  const parse = `require(${parser}).parseSync("file", require("node:worker_threads").workerData, ${JSON.stringify(options)})`;
  // A worker with less stack than this thread has leaves a margin.
  const limits = { stackSizeMb: isMainThread && process.platform !== "win32" ? 6 : 0.8 };
  const script = `new (require("node:worker_threads").Worker)(${JSON.stringify(parse)},
    { eval: true, workerData: require("node:fs").readFileSync(0, "utf8"), resourceLimits: ${JSON.stringify(limits)} })`;
  const env = { ...process.env, NODE_OPTIONS: "" };
  return (
    spawnSync(process.execPath, ["-e", script], {
      input: code,
      env,
      timeout: 30_000,
      stdio: ["pipe", "ignore", "ignore"],
    }).status === 0
  );
}
