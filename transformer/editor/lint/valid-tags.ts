import { rewrite } from "../../rewrite.js";
import type { LintRule, SourceCode } from "./api.js";
import { ruleOf } from "./rule.js";

/** TypeScript's `SymbolFlags.Value`. */
const VALUE = 111_551;

export const validTags: LintRule = ruleOf(
  {
    docs: { description: "Report the errors and warnings of contract tags that need no types" },
    hasSuggestions: true,
    messages: { problem: "{{message}} {{help}} [{{code}}]", fix: "{{title}}" },
  },
  (linted, { sourceCode, cwd, report }) => {
    const isGlobal = (name: string): boolean => knowsGlobal(sourceCode, name);
    for (const diagnostic of rewrite(linted.code, linted.name, { root: cwd, isGlobal }).diagnostics) {
      const { code, message, help, start, length, fixes = [] } = diagnostic;
      report({
        loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(start + length) },
        messageId: "problem",
        data: { code, message, help },
        suggest: fixes.map((fix) => ({
          messageId: "fix",
          data: { title: fix.title },
          fix: () => ({ range: [fix.start, fix.start + fix.length], text: fix.text }),
        })),
      });
    }
  },
);

/** Whether the linter's settings declare a global, or the project's types do. */
function knowsGlobal({ scopeManager, parserServices }: SourceCode, name: string): boolean {
  const variable = scopeManager?.scopes[0]?.variables.find((each) => each.name === name);
  // typescript-eslint lists the types of the standard library among the globals.
  if (variable && !("isValueVariable" in variable && !variable.isValueVariable)) return true;
  return parserServices?.program?.getTypeChecker().resolveName(name, undefined, VALUE, false) !== undefined;
}
