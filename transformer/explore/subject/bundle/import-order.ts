// Modules that import each other may work only if the circle is entered at the right one, as the application does it.
// Entered at another, a module reads an import that has no value yet, as in `class Square extends Shape`.
import path from "node:path";
import { memoize } from "../memoize.js";
import { type Links, linksOf } from "./links.js";
import type { Graph } from "./footprint.js";

/** The most modules that are tried as a way in. */
const MOST_TRIES = 100;

/** Gives the file to import before an entry of the graph, if that leaves fewer imports read too early. */
export function createImportOrder({ inputs, entries }: Graph): (file: string) => string | undefined {
  const edgesOf = (name: string): Graph["inputs"][string]["imports"] =>
    inputs[name]?.imports.filter(({ kind, external }) => !external && kind === "import-statement") ?? [];
  const importsOf = memoize((name: string) => edgesOf(name).map((edge) => edge.path));
  const links = memoize((name: string): Links => linksOf(path.resolve(name)));
  const targetOf = (name: string, specifier: string): string | undefined =>
    edgesOf(name).find(({ original, path: target }) => (original ?? target) === specifier)?.path;

  /** The module that gives an export its value. A function declaration has its value from the start, and needs none. */
  function homeOf(name: string | undefined, exported: string, seen = new Set<string>()): string | undefined {
    if (name === undefined || seen.has(`${name}:${exported}`)) return undefined;
    seen.add(`${name}:${exported}`);
    const { own, forwarded, stars } = links(name);
    const next = forwarded.get(exported);
    if (next) return homeOf(targetOf(name, next.specifier), next.name, seen);
    if (own.has(exported)) return own.get(exported) === "hoisted" ? undefined : name;
    for (const specifier of stars) {
      const home = homeOf(targetOf(name, specifier), exported, seen);
      if (home) return home;
    }
    return undefined;
  }
  const needsOf = memoize((name: string) =>
    links(name).readAtLoad.flatMap((each) => homeOf(targetOf(name, each.specifier), each.name) ?? []),
  );

  /** Loads `roots` in the mind, depth first as the language does. */
  function simulate(roots: string[]): { early: number; reached: string[] } {
    const finished = new Map<string, boolean>();
    const stack = [{ name: "", left: roots.toReversed() }];
    let [early, inCircle] = [0, false];
    while (stack.length > 0) {
      const { name, left } = stack.at(-1)!;
      const next = left.pop();
      if (next === undefined) {
        stack.pop();
        // Until a circle closes nothing can be early, and no file need be parsed.
        if (inCircle && name) early += needsOf(name).filter((need) => !finished.get(need)).length;
        finished.set(name, true);
      } else if (finished.has(next)) inCircle ||= !finished.get(next);
      else {
        finished.set(next, false);
        stack.push({ name: next, left: importsOf(next).toReversed() });
      }
    }
    return { early, reached: [...finished.keys()].filter(Boolean) };
  }

  const importers = new Map<string, number>();
  for (const name of Object.keys(inputs))
    for (const target of importsOf(name)) importers.set(target, (importers.get(target) ?? 0) + 1);
  /** A barrel or a hub, which is the usual way in, both imports much and is imported often. */
  const weightOf = (name: string): number => (importers.get(name) ?? 0) * importsOf(name).length;

  return (file) => {
    const entry = entries.get(file)!;
    let { early: least, reached } = simulate([entry]);
    let best: string | undefined;
    reached = least === 0 ? [] : reached.sort((a, b) => weightOf(b) - weightOf(a)).slice(0, MOST_TRIES);
    for (const first of reached) {
      const { early } = simulate([first, entry]);
      if (early < least) [least, best] = [early, first];
      if (least === 0) break;
    }
    return best && path.resolve(best);
  };
}
