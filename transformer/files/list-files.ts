import fs from "node:fs";
import path from "node:path";
import { readOrExplain } from "./read-or-explain.js";

/** Each file at or below `start`, in order. Links are followed, and each folder is read once. */
export function listFiles(start: string, enters: (folder: string) => boolean): string[] {
  const files: string[] = [];
  const visited = new Set<string>();
  const visit = (target: string): void => {
    // Below the start, a link to nothing is passed over.
    const stats = readOrExplain(target, () => fs.statSync(target, { throwIfNoEntry: target === start }));
    if (stats?.isFile()) files.push(target);
    if (!stats?.isDirectory() || (target !== start && !enters(target))) return;
    const real = fs.realpathSync(target);
    if (visited.has(real)) return;
    visited.add(real);
    for (const name of readOrExplain(target, () => fs.readdirSync(target)).sort()) visit(path.join(target, name));
  };
  visit(start);
  return files;
}
