// Picks files by a search of their text, so that most of a large project is never parsed.
import path from "node:path";
import { readOrExplain } from "../../../files/read-or-explain.js";
import { readText } from "../../../files/text.js";
import type { TypePlan } from "../../../plan/plan.js";
import { isClass, parentOf } from "../../../source/tree.js";
import { statementOf } from "../../../source/types.js";
import { mayHaveTags } from "../../../tags/search.js";
import { seemsToBeTest } from "../guesses.js";
import { memoize } from "../memoize.js";
import type { Workspace } from "../workspace.js";
import { meansOf } from "./means.js";
import { type Module, type Modules, createModules, sourceFileOf } from "./module.js";

export interface Files {
  /** The files that the user asked for. */
  chosen: string[];
  /** They were named, as against being the whole project. */
  named: boolean;
  /** The project's other files, where subclasses and implementations may be. */
  others: string[];
}

export interface Sources {
  modules: Modules;
  meansOf: typeof meansOf;
  /** The project's own file that holds the code which a file declares. A package's or the language's has none. */
  sourceFileOf(file: string): string | undefined;
  /** The interfaces and type aliases at the top of a file that have a contract. */
  taggedTypesIn(file: string): TypePlan[];
  /** The files that have tags, and those that seem to extend a class of theirs or to implement a type. */
  modulesWithContracts(): Module[];
  /** The files that seem to extend, implement or return the named type, the nearest to `near` first. */
  filesThatMayMake(name: string, near: string): string[];
}

const NAMES = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const HERITAGE = /\b(?:extends|implements)\s[^{;]{0,500}/g;
/** A result's type, a cast, or an import under another name. */
const PRODUCTS = /\)\s*:[^{;=]{0,200}|\b(?:as|satisfies|new)\s+[\w$.]+|[\w$]+(?=\s+as\s)/g;

export function createSources({ chosen, named, others, optionsFor }: Files & Pick<Workspace, "optionsFor">): Sources {
  const modules = createModules((file) => optionsFor(file) ?? {});
  const textOf = memoize((file: string) => readOrExplain(file, () => readText(file)));
  /** Finds the files in which a name stands inside a match of `pattern`. They are read at the first search. */
  const index = (files: string[], pattern: RegExp): ((name: string) => string[]) => {
    let byName: Map<string, string[]> | undefined;
    return (wanted) => {
      if (!byName) {
        byName = new Map();
        for (const file of files)
          for (const name of new Set(textOf(file).match(pattern)?.join(" ").match(NAMES)))
            if (byName.has(name)) byName.get(name)!.push(file);
            else byName.set(name, [file]);
      }
      return byName.get(wanted) ?? [];
    };
  };
  const usable = (files: string[]): string[] => files.filter((file) => !seemsToBeTest(file));
  const [chosenHeirs, otherHeirs] = [index(chosen, HERITAGE), index(usable(others), HERITAGE)];
  const producers = index(usable([...chosen, ...others]), PRODUCTS);
  const foldersOf = memoize((file: string) => path.dirname(file).split(path.sep));
  const taggedTypesIn = memoize((file: string) =>
    (mayHaveTags(textOf(file)) ? modules(file).plan.types : []).filter(
      ({ declarations }) => parentOf(statementOf(declarations[0]!))?.type === "Program",
    ),
  );

  return {
    modules,
    taggedTypesIn,
    meansOf: memoize(meansOf),
    sourceFileOf: memoize(sourceFileOf),
    modulesWithContracts() {
      // A class in a chosen file may have its contract from a file that was not chosen.
      const inherits = (text: string): boolean => /\bclass\s[^{]*\b(extends|implements)\s/.test(text);
      const files = new Set(chosen.filter((file) => mayHaveTags(textOf(file)) || (named && inherits(textOf(file)))));
      for (const file of files) {
        for (const { name } of taggedTypesIn(file))
          for (const heir of [...chosenHeirs(name), ...otherHeirs(name)]) files.add(heir);
        for (const { name, node } of modules(file).declared.values())
          if (isClass(node))
            for (const heir of [...chosenHeirs(name), ...(node.abstract ? otherHeirs(name) : [])]) files.add(heir);
      }
      return [...files].map(modules);
    },
    filesThatMayMake(name, near) {
      const home = foldersOf(near);
      const distance = (file: string): number => {
        const folders = foldersOf(file);
        const shared = folders.findIndex((folder, at) => folder !== home[at]);
        return folders.length + home.length - 2 * (shared < 0 ? folders.length : shared);
      };
      const nearestFirst = (files: string[]): string[] =>
        files
          .toSorted()
          .map((file) => ({ file, steps: distance(file) }))
          .sort((a, b) => a.steps - b.steps)
          .map(({ file }) => file);
      return [...nearestFirst([...usable(chosenHeirs(name)), ...otherHeirs(name)]), ...nearestFirst(producers(name))];
    },
  };
}
