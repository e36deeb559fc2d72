import fs from "node:fs";
import path from "node:path";

/** `file` as seen from `root`, with forward slashes. Either may be named through a symbolic link. */
export function relativePath(root: string, file: string): string {
  const absolute = path.resolve(root, file);
  const direct = path.relative(root, absolute);
  const relative = direct.startsWith("..") ? path.relative(realPath(root), realPath(absolute)) : direct;
  return relative.replaceAll("\\", "/");
}

/** The path with its links resolved, as far as it exists. */
export function realPath(file: string): string {
  const start = existingPart(file);
  return path.join(fs.realpathSync(start), path.relative(start, file));
}

/** The longest start of a path, or of a glob, that is on the disk. */
export function existingPart(file: string): string {
  const parent = path.dirname(file);
  return fs.existsSync(file) ? file : parent === file ? path.resolve("/") : existingPart(parent);
}

/** Each file at or below `start`, nearest first. It enters `node_modules` only if one of `globs` names it. */
export function* filesBelow(start: string, globs: string[]): Generator<string> {
  if (!fs.statSync(start).isDirectory()) return yield start;
  const skipped = [".git", "node_modules"].filter((name) => !globs.some((glob) => glob.includes(name)));
  const folders = [start];
  for (const folder of folders)
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory()) yield path.join(folder, entry.name);
      else if (!skipped.includes(entry.name)) folders.push(path.join(folder, entry.name));
    }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be read holds nothing that a build could use.
    return [];
  }
}
