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

/** Whether a folder can also be reached with its name in another case, as it usually can on Windows and macOS. */
export function ignoresCase(folder: string): boolean {
  const [name, parent] = [path.basename(folder), path.dirname(folder)];
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (other === name) return parent === folder ? process.platform === "win32" : ignoresCase(parent);
  const idOf = (each: string): bigint | undefined =>
    fs.statSync(path.join(parent, each), { bigint: true, throwIfNoEntry: false })?.ino;
  return idOf(other) === idOf(name);
}
