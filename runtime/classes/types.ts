import type { Rule } from "../rules/rule.js";
import { NO_CONTRACT, type TypeRules } from "../rules/type-rules.js";

/** The tagged types that a class's rules name, with those that they extend, base first. */
export function typesOf(rules: Rule[]): { types: TypeRules<Rule>[]; isComplete: boolean } {
  const [seen, types] = [new Set<TypeRules<Rule>>(), [] as TypeRules<Rule>[]];
  let isComplete = true;
  const visit = (rule: Rule): void => {
    const type = rule.namedType();
    if (type === NO_CONTRACT) isComplete = false;
    else if (type && !seen.has(type)) {
      seen.add(type);
      type.rules.forEach(visit);
      types.push(type);
    }
  };
  rules.forEach(visit);
  return { types, isComplete };
}
