import type { Chain } from "../classes/chain.js";
import { chainAt, chainOf } from "../classes/registry.js";
import { show, step } from "../report/preview.js";
import { attempt, isObject, isThenable } from "../values.js";
import { KEYS, judgeKeys, strayKey } from "./built-ins.js";
import type { Rule } from "./rule.js";

interface Issue {
  message: string;
  path?: (PropertyKey | { key: PropertyKey })[];
}

interface StandardSchema {
  validate(value: unknown): { issues?: Issue[] };
}

const keysOf = (validator: unknown): Set<string> | undefined => (validator as { [KEYS]?: Set<string> })?.[KEYS];

const schemaOf = (validator: unknown): StandardSchema | undefined =>
  isObject(validator) ? (validator as { "~standard"?: StandardSchema })["~standard"] : undefined;

/** Whether `adapt` would give the validator itself. */
export const isPlainFunction = (validator: unknown): validator is Function =>
  typeof validator === "function" && !schemaOf(validator) && !keysOf(validator);

/** The function to call for what a tag names. */
export function adapt(rule: Rule, validator: unknown): Function {
  // An ArkType schema is a function as well, so this comes first.
  const schema = schemaOf(validator);
  if (schema) return (subject: unknown) => judgeSchema(schema, subject);
  if (typeof validator !== "function")
    throw rule.misuse(`is ${show(validator)}, which is not a function or a Standard Schema`);
  const list = keysOf(validator);
  rule.scoped = !!list;
  return list ? addingUp(rule, list) : validator;
}

function judgeSchema(schema: StandardSchema, subject: unknown): unknown {
  const result = schema.validate(subject);
  if (isThenable(result)) return result;
  const { issues } = result;
  if (!issues) return true;
  const lines = Array.from({ length: Math.min(issues.length, 5) }, (_, index) => {
    const { message, path = [] } = issues[index]!;
    const place = Array.from(path, (part) => step(isObject(part) ? part.key : part)).join("");
    return place ? `${place.replace(/^\./, "")}: ${message}` : message;
  });
  return lines.join("; ") + (issues.length > 5 ? `; and ${issues.length - 5} more` : "") || false;
}

/** `keys`, widened by the lists that the object's other classes give for the same place. */
function addingUp(rule: Rule, list: Set<string>): Function {
  const { kind, member, subject: field, index = 0, static: isStatic } = rule.spec;
  const onCall = kind === "arguments";
  const unions = new WeakMap<Chain, Set<string>>();
  const samePlace = ({ spec }: Rule): boolean =>
    spec.kind === kind &&
    (onCall
      ? spec.member === member && spec.static === isStatic && (spec.index ?? 0) === index
      : spec.subject === field);

  return function (this: any, subject: unknown) {
    if (isObject(subject) && strayKey(subject, list) === undefined) return true;
    if (onCall && member === undefined) return judgeKeys(subject, list);
    const onClass = isStatic || member === "constructor";
    const chain = onClass ? chainAt(this?.prototype) : chainOf(onCall || field !== undefined ? this : subject);
    let union = unions.get(chain);
    if (!union) {
      const lists = chain.rules.filter(samePlace).map((other) => keysOf(attempt(() => other.value())) ?? []);
      unions.set(chain, (union = new Set([...lists, list].flatMap((keys) => [...keys]))));
    }
    return judgeKeys(subject, union);
  };
}
