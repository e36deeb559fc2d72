import { checksOf, usedByTags } from "../../compiler/probes/mentions.js";
import { originalOffset } from "../../compiler/probes/offsets.js";
import type { Plan } from "../../plan/plan.js";
import { walk } from "../../source/tree.js";
import { draftOf } from "../drafts/draft.js";
import { mendTags, read, strayWords } from "../drafts/mend-tags.js";
import type { LintRule } from "./api.js";
import { ruleOf } from "./rule.js";

export const usesNames: LintRule = ruleOf(
  { docs: { description: "Count the names in contract tags as used, for no-unused-vars" } },
  ({ code, name: file }, { sourceCode }) => {
    const { draft, analysis } = mendTags(read(draftOf(code), file));
    const inFile = (offset: number): number => originalOffset(draft.insertions, offset) ?? 0;

    const declarations = [...usedByTags(analysis.plan, draft.text)].map(inFile);
    for (const { block, variables } of sourceCode.scopeManager?.scopes ?? [])
      for (const { name, identifiers } of variables)
        if (identifiers.some(({ range }) => declarations.includes(range[0])))
          sourceCode.markVariableAsUsed(name, block);

    // The plan does not resolve these, so they are looked up from where their tags stand.
    for (const { word, at } of [...typeNames(analysis.plan), ...strayWords(analysis)])
      sourceCode.markVariableAsUsed(word, sourceCode.getNodeByRangeIndex(inFile(at)) ?? sourceCode.ast);
  },
);

/** The names that tags use in types, as in `(result as Row).id`. */
function typeNames(plan: Plan): { word: string; at: number }[] {
  const names: { word: string; at: number }[] = [];
  for (const { tag, expression } of checksOf(plan).keys())
    walk(expression.node, (node) => {
      const name =
        (node.type === "TSTypeReference" && node.typeName) ||
        (node.type === "TSTypeQuery" && node.exprName) ||
        (node.type === "TSQualifiedName" && node.left);
      if (name && name.type === "Identifier") names.push({ word: name.name, at: tag.start });
    });
  return names;
}
