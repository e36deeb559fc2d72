import path from "node:path";
import { fileFilter } from "../../options.js";
import { mayHaveTags } from "../../tags/search.js";
import type { Context, LintRule } from "./api.js";

const isSourceFile = fileFilter({}, ".");

/** A rule that runs once on each source file that may hold tags. */
export function ruleOf(meta: Omit<LintRule["meta"], "type" | "schema">, run: (context: Context) => void): LintRule {
  return {
    meta: { type: "problem", schema: [], ...meta },
    create(given) {
      const context = given as Context;
      const { filename, sourceCode } = context;
      return mayHaveTags(sourceCode.text) && isSourceFile(path.basename(filename))
        ? { Program: () => run(context) }
        : {};
    },
  };
}
