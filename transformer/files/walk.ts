import fs from "node:fs";
import path from "node:path";
import { readOrExplain } from "./read-or-explain.js";

export interface Walk {
  /** Whether to go into a folder below the start. */
  enters(folder: string): boolean;
  /** For a search that may miss a file: it passes over what cannot be read, and follows no link below the start. */
  lenient?: boolean;
}

/** Each file at or below `start`, in order. A folder that several links lead to is read once. */
export function* filesBelow(start: string, { enters, lenient = false }: Walk): Generator<string> {
  const visited = new Set<string>();

  function entriesOf(folder: string): fs.Dirent[] {
    const real = fs.realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  function read<Result>(target: string, attempt: () => Result): Result | undefined {
    try {
      return readOrExplain(target, attempt);
    } catch (error) {
      if (lenient) return undefined;
      throw error;
    }
  }

  function* visit(target: string, entry?: fs.Dirent): Generator<string> {
    // Below the start, a link to nothing is passed over.
    const isKnown = entry && !entry.isSymbolicLink();
    const kind = isKnown ? entry : read(target, () => fs.statSync(target, { throwIfNoEntry: !entry }));
    if (kind?.isFile()) yield target;
    if (!kind?.isDirectory() || (entry && (!enters(target) || (lenient && !isKnown)))) return;
    for (const child of read(target, () => entriesOf(target)) ?? []) yield* visit(path.join(target, child.name), child);
  }

  yield* visit(start);
}

/** The files that a build could use. It enters `node_modules` only if one of `globs` names it. */
export function projectFiles(start: string, globs: readonly string[]): Generator<string> {
  const skipped = [".git", "node_modules"].filter((name) => !globs.some((glob) => glob.includes(name)));
  return filesBelow(start, { enters: (folder) => !skipped.includes(path.basename(folder)), lenient: true });
}
