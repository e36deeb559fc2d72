// tsx, Playwright and their like read files themselves, past every hook. The only way in is through what they read with.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { pathToFileURL } from "node:url";

type ReadOptions = string | { encoding?: string | null } | undefined;
type Read = (target: unknown, options?: ReadOptions) => unknown;

/** Makes `file` read as `text`, until the function that it gives is called. */
export function substitute(file: string, text: string): () => void {
  const encode = (options: ReadOptions): string | Buffer =>
    (typeof options === "string" ? options : options?.encoding) ? text : Buffer.from(text);
  const restorers = [
    patch(fs, "readFileSync", file, encode),
    patch(fs.promises, "readFile", file, async (options) => encode(options)),
  ];
  return () => restorers.forEach((restore) => restore());
}

/** The same for loaders that are ES modules, whose named imports from node:fs follow only when told to. */
export function substituteForModules(file: string, text: string): () => void {
  const restore = substitute(file, text);
  syncBuiltinESMExports();
  return () => {
    restore();
    syncBuiltinESMExports();
  };
}

function patch(owner: object, name: string, file: string, answer: (options: ReadOptions) => unknown): () => void {
  const functions = owner as Record<string, Read>;
  const read = functions[name]!;
  const { pathname } = pathToFileURL(file);
  let active = true;
  const patched: Read = (target, options) =>
    active && (target === file || (target instanceof URL && target.pathname === pathname))
      ? answer(options)
      : read(target, options);
  functions[name] = patched;
  return () => {
    active = false;
    if (functions[name] === patched) functions[name] = read;
  };
}
