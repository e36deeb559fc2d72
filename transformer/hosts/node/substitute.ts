// tsx and its like read some files themselves, past every hook. The only way in is through what they read with.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { pathToFileURL } from "node:url";

type Read = (target: unknown, options?: string | { encoding?: string | null }) => unknown;

/** Makes `file` read as `text` through one function, until the function that it gives is called. */
function patch(
  owner: object,
  name: string,
  file: string,
  answer: (options: Parameters<Read>[1]) => unknown,
): () => void {
  const functions = owner as Record<string, Read>;
  const read = functions[name]!;
  const url = pathToFileURL(file).href;
  let active = true;
  const patched: Read = (target, options) =>
    active && (target === file || (target instanceof URL && target.href === url))
      ? answer(options)
      : read(target, options);
  functions[name] = patched;
  return () => {
    active = false;
    if (functions[name] === patched) functions[name] = read;
  };
}

const encode = (text: string, options: Parameters<Read>[1]): string | Buffer =>
  (typeof options === "string" ? options : options?.encoding) ? text : Buffer.from(text);

/** For `require`. The function that it gives ends the substitution. */
export function substitute(file: string, text: string): () => void {
  return patch(fs, "readFileSync", file, (options) => encode(text, options));
}

/** For synchronous hooks, which share a thread with the user's code: it lasts until the chain of hooks has run. */
export function substituteBriefly(file: string, text: string): void {
  const restore = substitute(file, text);
  syncBuiltinESMExports();
  queueMicrotask(() => {
    restore();
    syncBuiltinESMExports();
  });
}

/** For asynchronous hooks, on whose thread only loaders run: it lasts until the file has been read. */
export function substituteOnce(file: string, text: string): void {
  const restore = patch(fs.promises, "readFile", file, async (options) => {
    restore();
    syncBuiltinESMExports();
    return encode(text, options);
  });
  syncBuiltinESMExports();
}
