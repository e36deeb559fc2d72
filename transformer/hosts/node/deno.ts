// Deno has Node's hooks, but it compiles a file before they see it, and takes only JavaScript back from them.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { traceThroughEarlier } from "../../pipeline/source-maps.js";
import { embedMap, linkedMap, withoutMapComment } from "../common/maps.js";
import type { Reader } from "./source.js";
import { registerHooks } from "./sync-hooks.js";

export const isDeno: boolean = "Deno" in globalThis;

export function hookDeno(read: Reader): void {
  if (!registerHooks)
    throw new Error("validated-by/register needs a Deno that has module.registerHooks. Upgrade Deno.");
  registerHooks({
    load(url, context, next) {
      const isRequired = context.conditions?.includes("require");
      // Deno would run the source of these as JavaScript. Given none, which only "builtin" allows, it loads them as usual.
      if (isRequired && /\.(json|node)$/i.test(url))
        return { format: "builtin", source: null as never, shortCircuit: true };
      const loaded = next(url, context);
      if (!url.startsWith("file:") || loaded.source == null || context.importAttributes?.type) return loaded;
      const file = fileURLToPath(url);
      const { code, report } = read(file, isRequired ? "commonjs" : "module");
      report();
      if (code === undefined) return loaded;
      if (/\.[cm]?js$/i.test(file)) return { ...loaded, source: code };
      return { ...loaded, source: compile(code, file, (copy) => String(next(copy, context).source)) };
    },
  });
}

/** Has Deno compile `code` from a short-lived file. Beside the original, that file gets the same compiler options. */
function compile(code: string, file: string, load: (url: string) => string): string {
  const copy = writeBeside(file, withoutMapComment(code));
  try {
    const compiled = load(pathToFileURL(copy).href);
    const [theirs, ours] = [linkedMap(compiled, copy), linkedMap(code, file)];
    if (!theirs || !ours) return compiled;
    const map = traceThroughEarlier({ ...theirs, sources: ["rewritten"] }, ours);
    // Deno does not read a map whose URL names a character set.
    return embedMap(compiled, map).replace(/;charset=utf-8(?=;base64,\S+\n$)/, "");
  } finally {
    fs.rmSync(copy);
  }
}

/** Takes the first free name: other processes may be doing the same, and Deno's cache keeps a file for each name. */
function writeBeside(file: string, text: string, attempt = 0): string {
  const copy = path.join(path.dirname(file), `.validated-by-${attempt}${path.extname(file)}`);
  try {
    fs.writeFileSync(copy, text, { flag: "wx" });
    return copy;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return writeBeside(file, text, attempt + 1);
  }
}
