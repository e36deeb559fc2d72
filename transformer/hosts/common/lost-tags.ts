import { analyse } from "../../analyse.js";
import type { RulePlan } from "../../plan/plan.js";
import { mayHaveTags } from "../../rewrite.js";
import { isRewritten } from "../../marker.js";

/**
 * Whether `received`, which another tool made of `original`, has lost something that decides the checks: a tag, a
 * validator's import, or a `private`. A banner or a replaced constant loses nothing.
 */
export function lostTags(original: string, received: string, file: string): boolean {
  if (!mayHaveTags(original) || original.trimStart() === received.trimStart()) return false;
  if (isRewritten(received)) return false;
  const kept = new Set(factsOf(received, file));
  return factsOf(original, file).some((fact) => !kept.has(fact));
}

function factsOf(code: string, file: string): string[] {
  const { classes, functions, types } = analyse(code, file).plan;
  const rulesOn = (owner: string, rules: RulePlan[]): string[] =>
    rules.map(({ kind, check }) => `${owner} ${kind} ${check.expression.text}`);
  return [
    ...functions.flatMap(({ name, rules }) => rulesOn(name, rules)),
    ...types.flatMap(({ name, invariants, acrossCalls, members }) =>
      rulesOn(name, [...invariants, ...acrossCalls, ...members.flatMap(({ rules }) => rules)]),
    ),
    ...classes.flatMap(({ name, invariants, acrossCalls, inherited, members }) => [
      ...rulesOn(name, [...invariants, ...acrossCalls, ...inherited.map(({ rule }) => rule)]),
      ...members.flatMap((member) => rulesOn(`${name}.${member.name}`, member.rules)),
      ...members.filter(({ skips }) => skips).map((member) => `${name}.${member.name} skips ${member.skips}`),
    ]),
  ];
}
