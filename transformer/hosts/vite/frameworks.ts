// Frameworks in which the Vite plugin alone would leave some files unchecked in silence.
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { findUp } from "../../files/find-up.js";
import { projectFiles } from "../../files/walk.js";
import type { Rewriter } from "../common/rewriter.js";
import { readSource } from "../common/source.js";
import { type Unserved, warnAtTags } from "../common/unserved.js";

/** Both plugins are made in one process, as the config loads. Nuxt then starts Vite twice, and one warning is enough. */
let isNitroSettled = false;

export function noteRollupPlugin(): void {
  isNitroSettled = true;
}

export function unservedTags(plugins: readonly { name: string }[], root: string, rewriter: Rewriter): Diagnostic[] {
  const warnBelow = (folder: string, names: RegExp, problem: Unserved): Diagnostic[] =>
    [...projectFiles(folder, [])]
      .filter((file) => names.test(file) && rewriter.accepts(file))
      .flatMap((file) => warnAtTags(readSource(file) ?? "", file, problem));

  // With `fastCompile`, the plugin has another name.
  if (plugins.some(({ name }) => name === "@analogjs/vite-plugin-angular"))
    return warnBelow(root, /\.[cm]?ts$/, "analogReadsDisk");

  // Nuxt builds `server/` with Rollup, except for Vitest.
  if (isNitroSettled || process.env.VITEST || !plugins.some(({ name }) => name.startsWith("nuxt:"))) return [];
  isNitroSettled = true;
  const manifest = findUp(root, "package.json");
  const below = (name: string): string => path.join(manifest ? path.dirname(manifest) : root, name);
  if (!fs.existsSync(below("server"))) return [];
  return ["server", "shared"].flatMap((name) => warnBelow(below(name), /./, "nitroLacksPlugin"));
}
