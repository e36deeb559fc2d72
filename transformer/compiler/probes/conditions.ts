// The probes for conditions, and for the objects that `@revalidates` names.
import type { Check } from "../../plan/plan.js";
import type { Node } from "../../source/tree.js";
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
export function postconditionsProbe(checks: Check[], result: string, setting: Setting): Code {
  if (checks.length === 0) return "";
  const names = new Map<string, string>();
  const olds = new Map<Node, string>();
  const saved = checks.flatMap((check) =>
    check.olds.map((call) => {
      const [value] = (call as Node & { arguments: [Node] }).arguments;
      const text = sourceOf(check.expression, value);
      const known = names.has(text);
      // Equal values share a name, so that a test of one narrows the other. Each is written out, for an editor to find.
      if (!known) names.set(text, `$old${names.size}`);
      olds.set(call, names.get(text)!);
      return code`${known ? "void" : `const ${names.get(text)!} =`} (${expressionCode(check, setting, value)});\n`;
    }),
  );
  return code`${saved}() => { const result = ${result};\n${conditionsProbe(checks, setting, olds)}};\n`;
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
