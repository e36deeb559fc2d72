// The probe for one validator.
import type { Check } from "../../plan/plan.js";
import { type Code, type Meaning, code, unreported } from "./code.js";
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

/** A validator such as `schema.parse` fails by throwing, and returns its subject, which may well be an array. */
const PARSER = /\b(parse|assert|decode)/;

/** Like the schema itself, these validate the first argument. What they take after it is only options. */
const PARSE_METHOD = /\.(parse|safeParse)$/;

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
  if (check.type) return typeProbe(check, subject, setting);
  const asType = check.imported && typeProbe(check, subject, setting);
  const loose = subject.loose || references[0]?.to === "built-in";
  const count = PARSE_METHOD.test(expression.text) ? 1 : undefined;
  const needed = Array.isArray(given)
    ? `$probe.${loose ? "loose" : "validator"}(${[self, ...given.slice(0, count)].join(", ")})`
    : `$probe.like(${self}, ${given.like})`;
  const fallible = PARSER.test(expression.text)
    ? ""
    : step("$probe.kind($validator).fallible", 3, () => ["arrayByType", expression.text]);
  return code`{
let $needed = ${needed};
const $validator = ($needed = ${expressionCode(check, setting)});
${step("$probe.kind($validator).sync", 1, () => ["asyncByType", expression.text])};
${step("$probe.kind($validator).verdict", 1, () => ["factoryByType", expression.text])};
${step("$needed = $validator", 2, (_, message) => ["wrongSubject", expression.text, name, reasonIn(message)])};
${fallible};
${asType ?? ""}}`;
}

/** For a name that is a type's, or may be: the subject has to be of that type. */
function typeProbe(check: Check, { name, given }: Subject, setting: Setting): Code {
  const { expression } = check;
  if (setting.javascript || check.implied) return "";
  // A generic type lacks its arguments here, and a value's name is no type. Either then stands for `any`.
  const type: Code = {
    text: expression.source,
    meaning: { place: expression, verbatim: true, group: check, rank: 0, problem: () => undefined },
  };
  const value = check.type ? "$probe.any" : unreported(expressionCode(check, setting));
  const subject = Array.isArray(given) && given[0] && !given[0].startsWith("...") ? given[0] : "$probe.any";
  const problem: Meaning["problem"] = (_, message) => ["notOfType", expression.text, name, message.split("\n")[0]!];
  const assignment: Code = {
    text: `$typed = $probe.present(${subject})`,
    meaning: { place: expression, group: check, rank: 2, problem },
  };
  return code`{ let $typed = $probe.unlessValue(${value}, $probe.any as ${type});\n${assignment}; }\n`;
}

/** The lines of the compiler's explanation that speak of the user's types and not of the probe's. */
function reasonIn(message: string): string {
  const lines = message.split("\n").map((line) => line.trim());
  const plain = lines.slice(1).filter((line) => !/\.\.\.given|given_\d|\(this: |Validator<|Loose<|Schema'/.test(line));
  return plain.slice(0, 2).join(" ") || "It is neither a function of that subject nor a Standard Schema.";
}
