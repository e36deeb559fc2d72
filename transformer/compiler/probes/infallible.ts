// Probes for the tests in a condition that are always truthy: a function that is not called, and a promise.
import type { Problem } from "../../diagnostics/catalogue.js";
import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Check } from "../../plan/plan.js";
import { withFix } from "../../source/source.js";
import { type Node, keyName, unwrap } from "../../source/tree.js";
import { rangeIn, sourceOf } from "../../tags/expression.js";
import { type Code, code, unreported } from "./code.js";
import { type Setting, expressionCode } from "./expression.js";

export function infallibleProbes(check: Check, setting: Setting, olds?: Map<Node, string>): Code {
  const { expression } = check;
  return testsIn(expression.node).map((node) => {
    const inner = node.type === "ChainExpression" ? node.expression : node;
    const isCall = inner.type === "CallExpression";
    if (!isCall && !isAlwaysSet(inner, check, setting)) return "";
    const text = sourceOf(expression, node).replace(/\s+/g, " ");
    const place = rangeIn(expression, node);
    const value = unreported(expressionCode(check, setting, node, olds));
    const owner = inner.type === "MemberExpression" && unreported(expressionCode(check, setting, inner.object, olds));
    const tested = isCall
      ? value
      : `$probe.stored(${value}, $probe.maybe, ${owner ? `(${owner})?.$other` : "$probe.any"})`;
    const step = (property: string, problem: Problem, fixes?: Fix[]): Code => {
      const meaning = { place, group: check, rank: 1, problem: () => problem, fixes };
      return code`$probe.test(${tested}).${{ text: property, meaning }};\n`;
    };
    // In `this.hook && this.hook()`, the first test guards the second.
    const isCalled = isCall || expression.source.includes(`${text}(`);
    const call = withFix(place, "()", { start: place.end, end: place.end }, `Call ${text}`).fixes;
    return [step("settled", ["promiseByType", text]), isCalled ? "" : step("called", ["uncalledByType", text], call)];
  });
}

/** The parts of a condition that make it pass by being truthy. */
function testsIn(wrapped: Node): Node[] {
  const node = unwrap(wrapped);
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(testsIn);
  return node.type === "LogicalExpression" ? [node.left, node.right].flatMap(testsIn) : [node];
}

/** Whether it is a name or a path whose type can be trusted. A test of an argument or a result may well doubt its type. */
function isAlwaysSet(node: Node, { references }: Check, { filledLater = [] }: Setting): boolean {
  if (node.type === "Identifier")
    return references.some(
      (each) => each.node === node && each.to === "binding" && !/^(let|parameter)$/.test(each.binding.kind),
    );
  if (node.type !== "MemberExpression" || node.computed) return false;
  return node.object.type !== "ThisExpression" || !filledLater.includes(keyName(node.property, false));
}
