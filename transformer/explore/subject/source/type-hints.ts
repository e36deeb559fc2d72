// What the rules of a tagged type suggest for its values, and for the results of its methods.
import type { RulePlan } from "../../../plan/plan.js";
import { type Node, keyName, parentOf, walk } from "../../../source/tree.js";
import type { Bound, Hint, Schema } from "../model.js";
import { clausesOf, partnersOf, testsIn } from "./guards.js";
import { constantOf } from "./literals.js";
import type { Module } from "./module.js";

const MIRRORED: Record<string, Bound["operator"] | undefined> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "===": "===",
};

/** `root` is the word for the value in a condition. Adds to `schemas` what it finds. */
export function hintsIn(rules: RulePlan[], root: "this" | "result", module: Module, schemas: Schema[]): Hint[] {
  return rules.flatMap(({ check, field }): Hint[] => {
    const { node } = check.expression;
    if (check.type) return [];
    if (check.form !== "condition") {
      const path = field ? [field.key ?? ""] : [];
      return [{ path, ...testsIn([node], [node], check, module, schemas), bound: builtInBound(node) }];
    }
    const roots = new Set(check.references.flatMap((each) => (each.to === root ? each.node : [])));
    return clausesOf(node).flatMap((clause) => {
      const hints: Hint[] = [];
      walk(clause, (start) => {
        if (!roots.has(start)) return;
        const { use, path } = pathFrom(start);
        hints.push({ path, ...testsIn([clause], partnersOf(use), check, module, schemas), bound: boundOn(use) });
      });
      return hints;
    });
  });
}

/** The longest path that starts at a node, such as `this.owner.name`. */
function pathFrom(start: Node): { use: Node; path: string[] } {
  const outer = parentOf(start);
  if (outer?.type !== "MemberExpression" || outer.object !== start) return { use: start, path: [] };
  const { use, path } = pathFrom(outer);
  return { use, path: [keyName(outer.property, outer.computed) ?? "", ...path] };
}

function builtInBound(node: Node): Bound | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier" || !node.arguments[0]) return undefined;
  const [{ name }, limit] = [node.callee, constantOf(node.arguments[0])];
  if (limit === undefined || (name !== "min" && name !== "max")) return undefined;
  return { operator: name === "min" ? ">=" : "<=", limit };
}

function boundOn(use: Node): Bound | undefined {
  const comparison = parentOf(use);
  if (comparison?.type !== "BinaryExpression") return undefined;
  const isLeft = comparison.left === use;
  const mirrored = MIRRORED[comparison.operator];
  const limit = constantOf(isLeft ? comparison.right : comparison.left);
  return mirrored && limit !== undefined ? { operator: isLeft ? MIRRORED[mirrored]! : mirrored, limit } : undefined;
}
