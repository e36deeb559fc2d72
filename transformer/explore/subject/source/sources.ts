import { readOrExplain } from "../../../files/read-or-explain.js";
import { readText } from "../../../files/text.js";
import { isClass } from "../../../source/tree.js";
import { mayHaveTags } from "../../../tags/search.js";
import type { Module, Modules } from "./module.js";

export interface Sources {
  /** The files that the user asked for. */
  chosen: string[];
  /** They were named, as against being the whole project. */
  named: boolean;
  /** The project's other files, where the subclasses of an abstract class may be. */
  others: string[];
  modules: Modules;
  configOf(file: string): string | undefined;
}

/** The files that have tags, and those that seem to extend a class of theirs. The rest are never parsed. */
export function modulesWithContracts({ chosen, named, others, modules }: Sources): Module[] {
  const texts = new Map<string, string>();
  const textOf = (file: string): string =>
    texts.get(file) ??
    texts
      .set(
        file,
        readOrExplain(file, () => readText(file)),
      )
      .get(file)!;
  const extending = (files: string[], name: string): string[] =>
    files.filter((file) => new RegExp(`\\bextends\\s[^{]*\\b${name.replaceAll("$", "\\$")}\\b`).test(textOf(file)));
  // A class in a chosen file may have its contract from a file that was not chosen.
  const inherits = (text: string): boolean => /\bclass\s[^{]*\bextends\s/.test(text);
  const files = new Set(chosen.filter((file) => mayHaveTags(textOf(file)) || (named && inherits(textOf(file)))));
  for (const file of files)
    for (const { name, node } of modules(file).declared.values())
      if (isClass(node))
        for (const heir of extending(node.abstract ? [...chosen, ...others] : chosen, name)) files.add(heir);
  return [...files].map(modules);
}
