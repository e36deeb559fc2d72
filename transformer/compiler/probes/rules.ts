// The probe for one validator, and for a run of conditions.
import type { Check } from "../../plan/plan.js";
import type { Node } from "../../source/tree.js";
import { sourceOf } from "../../tags/expression.js";
import { type Code, type Meaning, code } from "./code.js";
import { type Setting, expressionCode } from "./expression.js";

/** What a validator will be called with. */
export interface Subject {
  /** For the message. */
  name: string;
  self: string;
  /** The arguments, or a function that has the same. */
  given: string[] | { like: string };
  /** The types are only a bound on what is really passed. */
  loose?: boolean;
}

/**
 * Assigns the validator to a variable of the type that is needed. A call would refuse a validator that takes fewer
 * arguments than it is given, and would not let a factory infer its type parameters from the subject.
 */
export function validatorProbe(check: Check, subject: Subject, setting: Setting): Code {
  const { expression, references } = check;
  const step = (text: string, rank: number, problem: Meaning["problem"]): Code => ({
    text,
    meaning: { place: expression, group: check, rank, problem },
  });
  const { name, self, given } = subject;
  const loose = subject.loose || references[0]?.to === "built-in";
  const needed = Array.isArray(given)
    ? `$probe.${loose ? "loose" : "validator"}(${[self, ...given].join(", ")})`
    : `$probe.like(${self}, ${given.like})`;
  return code`{
let $needed = ${needed};
const $validator = ($needed = ${expressionCode(check, setting)});
${step("$probe.kind($validator).sync", 1, () => ["asyncByType", expression.text])};
${step("$probe.kind($validator).verdict", 1, () => ["factoryByType", expression.text])};
${step("$needed = $validator", 2, (_, message) => ["wrongSubject", expression.text, name, reasonIn(message)])};
}`;
}

/** The lines of the compiler's explanation that speak of the user's types and not of the probe's. */
function reasonIn(message: string): string {
  const lines = message.split("\n").map((line) => line.trim());
  const plain = lines.slice(1).filter((line) => !/\.\.\.given|given_\d|\(this: |Validator<|Loose<|Schema'/.test(line));
  return plain.slice(0, 2).join(" ") || "It is neither a function of that subject nor a Standard Schema.";
}

/** Each condition may rely on those before it, as each runs only if they held. */
export function conditionsProbe(checks: Check[], setting: Setting, olds?: Map<Node, string>): Code {
  return checks.map((check) => code`if (!(${expressionCode(check, setting, undefined, olds)})) throw 0;\n`);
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
      if (!known) names.set(text, `$old${names.size}`);
      olds.set(call, names.get(text)!);
      return known ? "" : code`const ${names.get(text)!} = ${expressionCode(check, setting, value)};\n`;
    }),
  );
  return code`${saved}() => { const result = ${result};\n${conditionsProbe(checks, setting, olds)}};\n`;
}
