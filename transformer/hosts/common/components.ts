import path from "node:path";
import { type Diagnostic, diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { mayHaveTags } from "../../rewrite.js";
import type { Rewriter } from "./rewriter.js";
import { readSource } from "./source.js";

/** Comments are matched only so that a script inside one is passed over. An attribute's value may hold `>`. */
const blocks = /<!--.*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>)(.*?)(?=<\/script\s*>)/gs;

export const COMPONENTS = /\.(vue|svelte)$/;

export const isComponent = (file: string): boolean => COMPONENTS.test(file.toLowerCase());

/** Rewrites the script blocks of a Vue or Svelte component. Every line stays where it was, so no map is needed. */
export function rewriteComponent(
  rewriter: Rewriter,
  source: string,
  file: string,
): { code: string; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const code = source.replace(blocks, (whole, open: string | undefined, script: string, offset: number) => {
    if (!open || !mayHaveTags(script) || /\stype=["']?[\w/+]*json/.test(open)) return whole;
    // A name below the component's own gives the parser its language, and matches each glob that the component does.
    const inner = `/script.${/\slang=["']?([jt]sx?)\b/.exec(open)?.[1] ?? "js"}`;
    if (!rewriter.accepts(file + inner)) return whole;
    const start = offset + open.length;
    const padding = source.slice(0, start).replace(/[^\n]/g, " ");
    const result = rewriter.rewrite(padding + script, file + inner, "module");
    diagnostics.push(...result.diagnostics.map((diagnostic) => ({ ...diagnostic, file })));
    const name = path.basename(file);
    return open + result.code.slice(padding.length).replaceAll(name + inner, () => name);
  });
  return { code, diagnostics };
}

/** For a host in which the component's own plugin must have the file to itself: a warning, if it has tags. */
export function uncheckedComponent(rewriter: Rewriter, file: string, host: string): Diagnostic[] {
  const source = readSource(file) ?? "";
  const { code, diagnostics } = rewriteComponent(rewriter, source, file);
  return code === source && diagnostics.length === 0 ? [] : [diagnose(topOf(file), "componentOutOfReach", host)];
}
