import path from "node:path";
import picomatch from "picomatch";
import { ignoresCase, realPath, relativePath } from "./paths.js";

/** A test of a path that is relative to `root`. As in a tsconfig, a glob that names a folder matches all that is in it. */
export function globMatcher(globs: string[], root: string): (relative: string) => boolean {
  const wanted = globs.filter((glob) => !glob.startsWith("!"));
  const unwanted = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  const isWanted = wanted.length === 0 && unwanted.length > 0 ? () => true : anyOf(wanted, root);
  const isUnwanted = anyOf(unwanted, root);
  return (file) => isWanted(file) && !isUnwanted(file);
}

function anyOf(globs: string[], root: string): (relative: string) => boolean {
  const paths = globs.flatMap((glob) => spellings(glob, root));
  const patterns = new Set(paths.flatMap(readings).flatMap((glob) => [glob, `${glob}/**`]));
  const test = picomatch([...patterns], { dot: true });
  // `**` does not match `..`, so a file outside the project is also tried without its way up.
  return (file) => test(file) || test(file.replace(/^(\.\.\/)+/, "outside/"));
}

/** A backslash may be an escape or Windows' separator. Most hosts name a file by its real path, so links are followed too. */
function spellings(glob: string, root: string): string[] {
  const absolute = path.resolve(root, glob.replaceAll("\\", "/"));
  const asWritten = path.isAbsolute(glob) ? [] : [glob.replace(/\/$/, "")];
  const relative = [relativePath(root, absolute), relativePath(realPath(root), realPath(absolute))];
  return [...asWritten, ...relative.map((each) => each || "**")];
}

/**
 * Routers put brackets in the names of folders, as in `app/(shop)/[id]`. Round ones are a pattern only in `(a|b)` and
 * in `@(a)` and its like. Square ones are tried both ways.
 */
function readings(glob: string): string[] {
  const round = glob.replace(/(?<![\\@!?*+])\(([^|()]*)\)/g, "\\($1\\)");
  return [round, round.replace(/(?<!\\)[[\]]/g, "\\$&")];
}

/**
 * A test of an absolute path against the absolute globs of a tsconfig. Those know only `*`, `?` and `**`, so that a
 * folder such as `[id]` stands for itself. Like the compiler, it minds case only where the disk of `root` does.
 */
export function tsconfigMatcher(globs: string[], root: string): (file: string) => boolean {
  const slashed = (text: string): string => text.replaceAll(path.sep, "/");
  const escaped = globs.map((glob) => slashed(glob).replace(/[\\()[\]{}!+@|"]/g, "\\$&"));
  const patterns = escaped.flatMap((glob) => [glob, `${glob}/**`]);
  const test = picomatch(patterns, { dot: true, nocase: ignoresCase(root), windows: false });
  return (file) => test(slashed(file));
}
