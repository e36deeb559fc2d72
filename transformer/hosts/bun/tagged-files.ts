import path from "node:path";
import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { findUp } from "../../files/find-up.js";
import { projectFiles } from "../../files/walk.js";
import type { Options } from "../../options/options.js";
import { mayHaveTags } from "../../rewrite.js";
import { type Rewriter, raise } from "../common/rewriter.js";
import { RUNTIME } from "../common/runtime.js";
import { readSource } from "../common/source.js";

/**
 * Before 1.5, a plugin at run time must answer for every file that its filter matches, and Bun runs each answer as an
 * ES module. So the filter names just the tagged ES modules, which are looked for in the whole workspace.
 */
export function filterOfTaggedFiles(rewriter: Rewriter, { include = [] }: Options, root: string): RegExp {
  const lockFile = findUp(root, "bun.lock") ?? findUp(root, "bun.lockb");
  const files = [...projectFiles(lockFile ? path.dirname(lockFile) : root, [include].flat())].filter((file) => {
    const source = (rewriter.accepts(file) && readSource(file)) || "";
    if (!mayHaveTags(source)) return false;
    const { code, map, diagnostics } = rewriter.rewrite(source, file, "module");
    if (!map) return diagnostics.length > 0;
    const isCommonJs = code.includes(`require("${RUNTIME}")`);
    if (isCommonJs) raise([diagnose(topOf(file), "commonJsInOldBun")]);
    return !isCommonJs;
  });
  return new RegExp(`^(${files.map((file) => file.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("|")})$`);
}
