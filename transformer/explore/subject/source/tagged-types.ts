import type { Check, TypePlan } from "../../../plan/plan.js";
import type { Module } from "./module.js";

/** An interface or a type alias of the project that has a contract. */
export interface TaggedType {
  plan: TypePlan;
  module: Module;
}

/** The tagged types that some of a module's checks name, with those that they name in turn, as far as source tells. */
export function typesNamedBy(checks: Check[], module: Module): TaggedType[] {
  const found = new Map<TypePlan, TaggedType>();
  const places = checks.map((check) => ({ check, module }));
  for (const { check, module: from } of places) {
    const imported = check.imported && from.importOf(check.expression.text);
    const home = imported?.module ?? from;
    const plan = imported ? home.plan.types.find(({ exports }) => exports.includes(imported.name)) : check.type;
    if (!plan || found.has(plan)) continue;
    found.set(plan, { plan, module: home });
    places.push(...plan.invariants.map((rule) => ({ check: rule.check, module: home })));
  }
  return [...found.values()];
}
