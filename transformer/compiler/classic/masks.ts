// The checks in a short method are as much for the compiler to parse, bind and print as the method itself. Where it
// would only copy them, it parses a text in which each is one long name. The file then gets its true text back, and
// since the printer copies a name from the text, it prints the check.
import type ts from "typescript";
import type { Generated } from "../../pipeline/generate.js";
import type { TypeScript } from "./internals.js";

/** An older target needs the checks lowered. */
export function mayMask(ts: TypeScript, options: ts.CompilerOptions): boolean {
  return ts.getEmitScriptTarget(options) >= ts.ScriptTarget.ES2020;
}

/** The rewritten code, with a name of the same length in the place of each finished expression. */
export function mask({ code, finished }: Generated): string {
  let text = "";
  for (const { start, end } of finished) text += code.slice(text.length, start) + "_".repeat(end - start);
  return text + code.slice(text.length);
}
