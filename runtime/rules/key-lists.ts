// Along a class and its ancestors, the `keys(…)` lists for one place add up.
import type { RuleSpec } from "../base/protocol.js";
import { isObject, orUndefined, parentOf } from "../base/values.js";
import { KEYS, judgeKeys, strayKey } from "./built-ins.js";

interface Listed {
  spec: RuleSpec;
  value(): unknown;
}

/** The list of a validator that `keys` made. */
export const keyListOf = (validator: unknown): Set<string> | undefined =>
  (validator as { [KEYS]?: Set<string> } | undefined)?.[KEYS];

/** A validator for `list`, widened by the lists of the other rules for the same place. */
export function widenedKeys(spec: RuleSpec, list: Set<string>, rulesAt: (prototype: unknown) => Listed[]): Function {
  const { kind, member, subject: field, index = 0, static: isStatic } = spec;
  const onCall = kind === "arguments";
  const unions = new WeakMap<Listed[], Set<string>>();
  const isSamePlace = ({ spec: other }: Listed): boolean =>
    other.kind === kind &&
    (onCall
      ? other.member === member && other.static === isStatic && (other.index ?? 0) === index
      : other.subject === field);

  return function (this: any, subject: unknown) {
    if (isObject(subject) && strayKey(subject, list) === undefined) return true;
    if (onCall && member === undefined) return judgeKeys(subject, list);
    const object: unknown = onCall || field !== undefined ? this : subject;
    const rules = rulesAt(
      isStatic || member === "constructor" ? this?.prototype : isObject(object) && parentOf(object),
    );
    let union = unions.get(rules);
    if (!union) {
      const lists = rules.filter(isSamePlace).map((other) => keyListOf(orUndefined(() => other.value())) ?? []);
      unions.set(rules, (union = new Set([...lists, list].flatMap((keys) => [...keys]))));
    }
    return judgeKeys(subject, union);
  };
}
