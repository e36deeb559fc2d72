import path from "node:path";
import { type Diagnostic, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { mayHaveTags } from "../../rewrite.js";
import { scriptsOf } from "../../source/components.js";
import type { Rewriter } from "./rewriter.js";
import { readSource } from "./source.js";

/** Rewrites the script blocks of a Vue or Svelte component. Every line stays where it was, so no map is needed. */
export function rewriteComponent(
  rewriter: Rewriter,
  source: string,
  file: string,
): { code: string; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const name = path.basename(file);
  let [code, copied] = ["", 0];
  for (const { start, end, code: script, suffix } of mayHaveTags(source) ? scriptsOf(source) : []) {
    if (!mayHaveTags(script) || !rewriter.accepts(file + suffix)) continue;
    const result = rewriter.rewrite(script, file + suffix, "module");
    diagnostics.push(...result.diagnostics.map((diagnostic) => ({ ...diagnostic, file })));
    code += source.slice(copied, start) + result.code.slice(start).replaceAll(name + suffix, () => name);
    copied = end;
  }
  code += source.slice(copied);
  return { code, diagnostics };
}

/** For a host in which the component's own plugin must have the file to itself: a warning, if it has tags. */
export function uncheckedComponent(rewriter: Rewriter, file: string, host: string): Diagnostic[] {
  const source = readSource(file) ?? "";
  const { code, diagnostics } = rewriteComponent(rewriter, source, file);
  return code === source && diagnostics.length === 0 ? [] : [diagnose(topOf(file), "componentOutOfReach", host)];
}
