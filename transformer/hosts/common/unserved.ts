// Warnings for tags in code that a framework keeps from the plugin.
import { type Diagnostic, diagnose } from "../../diagnostics/diagnostic.js";
import { scriptsOf } from "../../source/components.js";
import { createSource } from "../../source/source.js";
import { seemsTagged } from "../../tags/collect.js";
import { readTags } from "../../tags/read.js";
import { mayHaveTags } from "../../tags/search.js";

export type Unserved = "inAstroFile" | "nitroLacksPlugin" | "analogReadsDisk";

/** One for each comment with a tag. `code` has the offsets of `file`, and need not parse. */
export function warnAtTags(code: string, file: string, problem: Unserved): Diagnostic[] {
  if (!mayHaveTags(code)) return [];
  const source = createSource(code, file);
  return [...code.matchAll(/\/\*\*([^]*?)\*\//g)]
    .filter(([comment]) => seemsTagged(comment, "ts"))
    .map(({ 1: body, index }) => diagnose(source.place(readTags(body!, index + 3)[0]!), problem));
}

/** Astro moves the imports and exports of the front matter away from the rest, which would part checks from their rules. */
export function astroWarnings(text: string, file: string): Diagnostic[] {
  const [frontMatter = ""] = /^\s*---[^]*?\n---/.exec(text) ?? [];
  const scripts = scriptsOf(text).filter(({ start }) => start > frontMatter.length);
  return [frontMatter, ...scripts.map(({ code }) => code)].flatMap((code) => warnAtTags(code, file, "inAstroFile"));
}
