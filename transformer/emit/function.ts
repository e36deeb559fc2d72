import type { FunctionPlan } from "../plan/plan.js";
import { bindsThis, closest, isMethod, parentOf } from "../source/tree.js";
import { writeBody } from "./body.js";
import { createRuleList } from "./rule-list.js";
import { literal } from "./text.js";
import type { Writer } from "./writer.js";

/** The rules live in a function declaration beside the user's, so that both are hoisted alike. */
export function writeFunction(plan: FunctionPlan, writer: Writer): void {
  const holder = writer.names.fresh(plan.name);
  const site = `${holder}()`;
  const rules = createRuleList(site, plan.body, writer);
  const self = hasThis(plan) ? "this" : "void 0";
  writeBody(
    plan,
    { site, self, label: literal(plan.name), key: undefined, skips: undefined, computedBits: undefined, seen: "no" },
    rules,
    writer,
  );
  const made = `${writer.imports.newSite()}.define(void 0, { rules: ${rules.code()} })`;
  writer.declareBefore(plan.host, `function ${holder}() { return ${holder}.site ??= ${made}; }`);
}

/** At the top of a module bundlers warn about `this`, and before `super()` it throws. */
function hasThis({ body, rules }: FunctionPlan): boolean {
  const scope = closest(body, bindsThis);
  const member = scope && parentOf(scope);
  if (member && isMethod(member) && member.kind === "constructor")
    return rules.some(({ check }) => check.references.some(({ to }) => to === "this"));
  return !!scope;
}
