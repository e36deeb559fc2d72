// The probes for conditions, and for the objects that `@revalidates` names.
import type { Check, RulePlan } from "../../plan/plan.js";
import { type Node, parentOf } from "../../source/tree.js";
import { sourceOf } from "../../tags/expression.js";
import { type Code, code, unreported } from "./code.js";
import { type Setting, expressionCode } from "./expression.js";
import { infallibleProbes } from "./infallible.js";

/** Each condition may rely on those before it, as each runs only if they held. */
export function conditionsProbe(checks: Check[], setting: Setting, olds?: Map<Node, string>): Code {
  return checks.map((check) => [
    infallibleProbes(check, setting, olds),
    code`if (!(${expressionCode(check, setting, undefined, olds)})) throw 0;\n`,
  ]);
}

/** In a function of its own, where the compiler forgets what the preconditions said of the object's state. */
export function postconditionsProbe(rules: RulePlan[], result: string, setting: Setting): Code {
  return [false, true].map((onThrow) => {
    const checks = rules.filter((rule) => !!rule.onThrow === onThrow).map(({ check }) => check);
    if (checks.length === 0) return "";
    const { saved, olds } = oldValues(checks, setting);
    const outcome = onThrow ? "error = $probe.any" : `result = ${result}`;
    return code`{ ${saved}() => { const ${outcome};\n${conditionsProbe(checks, setting, olds)}}; }\n`;
  });
}

/** A variable for each `old(x)`. Equal values share a name, so that a test of one narrows the other. */
function oldValues(checks: Check[], setting: Setting): { saved: Code; olds: Map<Node, string> } {
  const names = new Map<string, string>();
  const olds = new Map<Node, string>();
  const saved = checks.flatMap((check) => {
    const inPlace = new Map(
      check.olds.map((call) => [call, `(${unreported(expressionCode(check, setting, argumentOf(call)))})`]),
    );
    return check.olds.map((call) => {
      const text = sourceOf(check.expression, argumentOf(call));
      const known = names.has(text);
      if (!known) names.set(text, `$old${names.size}`);
      olds.set(call, names.get(text)!);
      // Each is written out, for an editor to find, under the tests that lead to it.
      const guards = guardsOf(call).map(
        ([test, holds]) => `${holds ? "" : "!"}(${unreported(expressionCode(check, setting, test, inPlace))})`,
      );
      const value = code`(${expressionCode(check, setting, argumentOf(call))})`;
      const guarded = guards.length > 0 ? code`${guards.join(" && ")} ? ${value} : $probe.never` : value;
      return code`${known ? "void" : `const ${names.get(text)!} =`} (${guarded});\n`;
    });
  });
  return { saved, olds };
}

const argumentOf = (call: Node): Node => (call as Node & { arguments: [Node] }).arguments[0];

/** The tests that decide whether `node` is evaluated, outermost first, each with the outcome that leads to it. */
function guardsOf(node: Node): [test: Node, holds: boolean][] {
  const parent = parentOf(node);
  if (!parent) return [];
  const outer = guardsOf(parent);
  if (parent.type === "LogicalExpression" && parent.right === node && parent.operator !== "??")
    return [...outer, [parent.left, parent.operator === "&&"]];
  return parent.type === "ConditionalExpression" && parent.test !== node
    ? [...outer, [parent.test, parent.consequent === node]]
    : outer;
}

export function targetsProbe(targets: Check[], setting: Setting): Code {
  return targets.map((check) => {
    const { expression } = check;
    const value = expressionCode(check, setting);
    const object: Code = {
      text: "object",
      meaning: { place: expression, group: check, rank: 1, problem: () => ["neverAnObject", expression.text] },
    };
    return code`void (${value});\n$probe.target(${unreported(value)}).${object};\n`;
  });
}
