// The words that tags have and code has not.
import type ts from "typescript";
import { helpersPath } from "../../compiler/classic/type-check.js";
import { HELPERS } from "../../compiler/probes/helpers.js";
import { checksOf } from "../../compiler/probes/mentions.js";
import { originalRange } from "../../compiler/probes/offsets.js";
import { BUILT_INS } from "../../plan/resolve.js";
import type { Range } from "../../source/tree.js";
import { rangeIn } from "../../tags/expression.js";
import type { TagName } from "../../tags/search.js";
import { type View, touches } from "../view.js";
import type { Workspace } from "../workspace.js";

export type Help = Pick<ts.QuickInfo, "kind" | "kindModifiers" | "documentation"> & {
  displayParts: ts.SymbolDisplayPart[];
};

export const TAGS: Record<TagName, [usage: string, meaning: string]> = {
  validatedBy: ["@validatedBy {@link check}", "Runs a validator on an object, a field, an argument or a call."],
  invariant: ["@invariant `condition`", "A condition on `this` that holds before and after each public call."],
  pre: ["@pre `condition`", "A condition that the caller must meet."],
  post: ["@post `condition`", "A condition that holds on every normal return. It sees `result` and `old(x)`."],
  postThrow: [
    "@postThrow `condition`",
    "A condition that holds when the call throws or rejects. It sees `error` and `old(x)`.",
  ],
  unvalidated: ["@unvalidated [entry | exit]", "Turns off the invariant checks of a call, or those of one side."],
  revalidates: [
    "@revalidates this.parent",
    "Checks other objects on entry and on exit, and not in between. With `result`, it checks at its end those that it makes.",
  ],
};

export function plainHelp(kind: string, usage: string, meaning: string): Help {
  const [displayParts, documentation] = [usage, meaning].map((text) => [{ text, kind: "text" }]);
  return { kind: kind as ts.ScriptElementKind, kindModifiers: "", displayParts: displayParts!, documentation };
}

/** For `old` and the built-in validators. */
export function helpFor(workspace: Workspace, view: View, name: string): Help | undefined {
  if (name === "old")
    return plainHelp("function", "function old<T>(value: T): T", "The value on entry. It makes no copy.");
  if (![...BUILT_INS, "unchanged"].includes(name)) return undefined;
  const at = HELPERS.indexOf(`function ${name}(`) + "function ".length;
  const info = workspace.show([view]).service.getQuickInfoAtPosition(helpersPath(workspace.project()), at)!;
  return { ...info, displayParts: withoutHelpers(info.displayParts) };
}

/** Drops the `$probe.` before a name. */
export function withoutHelpers(parts: ts.SymbolDisplayPart[] = []): ts.SymbolDisplayPart[] {
  return parts.filter(({ text }, index) => text !== "$probe" && parts[index - 1]?.text !== "$probe");
}

/** The use of `old`, `result` or a built-in validator at a position. */
export function ownWordAt({ analysis, draft }: View, position: number): (Range & { name: string }) | undefined {
  const words = [...checksOf(analysis.plan).keys()].flatMap(({ expression, references, olds }) => {
    const named = references
      .filter(({ to }) => to === "built-in" || to === "result" || to === "error")
      .map(({ node }) => node);
    const callees = olds.flatMap((call) => (call.type === "CallExpression" ? call.callee : []));
    return [...named, ...callees].flatMap((node) => {
      const range = originalRange(draft.insertions, rangeIn(expression, node));
      return range && node.type === "Identifier" ? { ...range, name: node.name } : [];
    });
  });
  return words.find((word) => touches(word, position));
}
