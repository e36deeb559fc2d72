import path from "node:path";
import { fileFilter } from "../../options/options.js";
import { isComponent, scriptsOf } from "../../source/components.js";
import { mayHaveTags } from "../../tags/search.js";
import type { Context, LintRule } from "./api.js";

const isSourceFile = fileFilter({}, ".");

/** Code with the name of a source file: the linted file itself, or one script of a component, at the file's offsets. */
export interface Linted {
  code: string;
  name: string;
}

/** A rule that runs once on each source file, or script of a component, that may hold tags. */
export function ruleOf(
  meta: Omit<LintRule["meta"], "type" | "schema">,
  run: (linted: Linted, context: Context) => void,
): LintRule {
  return {
    meta: { type: "problem", schema: [], ...meta },
    create(given) {
      const context = given as Context;
      const { filename, sourceCode } = context;
      if (!mayHaveTags(sourceCode.text)) return {};
      return { Program: () => codeOf(sourceCode.text, filename).forEach((linted) => run(linted, context)) };
    },
  };
}

function codeOf(text: string, file: string): Linted[] {
  if (isComponent(file)) return scriptsOf(text).map(({ code, suffix }) => ({ code, name: file + suffix }));
  return isSourceFile(path.basename(file)) ? [{ code: text, name: file }] : [];
}
