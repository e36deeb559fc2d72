// Runs source text in this process, through the rewriter and esbuild, for tests that need many small programs.
import { transformSync } from "esbuild";
import { createRequire } from "node:module";
import * as generated from "../../runtime/generated.ts";
import * as library from "../../runtime/index.ts";
import { rewrite } from "../../transformer/rewrite.ts";

const require = createRequire(import.meta.filename);
const ours = { "validated-by": library, "validated-by/runtime": generated };

/** The rewritten text. It throws on any diagnostic. */
export function checked(source: string, fileName = "src/main.ts", options = {}): string {
  const { code, diagnostics } = rewrite(source, fileName, options);
  if (diagnostics.length > 0) throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  return code;
}

/** The exports of `main.ts` among `files`, which may import each other. */
export function loadFiles(files, { plain = false, options = {}, modules = {}, esbuild = {} } = {}) {
  const cache = {};
  function load(specifier) {
    if (!specifier.startsWith("./")) return modules[specifier] ?? ours[specifier] ?? require(specifier);
    const name = Object.keys(files).find(
      (file) => file.replace(/\.\w+$/, "") === specifier.slice(2).replace(/\.js$/, ""),
    );
    if (cache[name]) return cache[name].exports;
    const source = plain ? files[name] : checked(files[name], `src/${name}`, options);
    const loader = name.endsWith("x") ? "tsx" : "ts";
    const { code } = transformSync(source, { loader, format: "cjs", target: "node20", ...esbuild });
    const module = (cache[name] = { exports: {} });
    new Function("module", "exports", "require", `"use strict"; ${code}`)(module, module.exports, load);
    return module.exports;
  }
  return load("./main.js");
}

export const load = (source: string, settings = {}) => loadFiles({ "main.ts": source }, settings);

/** What `action` throws. */
export function caught(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}

/** What the last line of `source` gives, or the first line of what it throws. `others` are the files that it imports. */
export async function outcome(source: string, others = {}, settings = {}) {
  const cut = source.trimEnd().lastIndexOf("\n");
  const main = `${source.slice(0, cut)}\nexport const main = async () => (${source.slice(cut).trim()});`;
  try {
    return await loadFiles({ "main.ts": main, ...others }, settings).main();
  } catch (error) {
    return error.message.split("\n")[0];
  }
}
