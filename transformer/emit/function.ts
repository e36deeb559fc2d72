import type { FunctionPlan } from "../plan/plan.js";
import { bindsThis, closest, isMethod, parentOf } from "../source/tree.js";
import { writeBody } from "./body.js";
import { createRuleList } from "./rule-list.js";
import { isInlineServerAction, isServerAction } from "./server-actions.js";
import { literal, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/** The rules live in a function declaration beside the user's, so that both are hoisted alike. */
export function writeFunction(plan: FunctionPlan, writer: Writer): void {
  const holder = writer.names.fresh(plan.name);
  const contract = `${holder}()`;
  const rules = createRuleList(contract, plan.body, writer);
  writeBody(plan, { contract, self: hasThis(plan) ? "this" : "void 0", label: literal(plan.name) }, rules, writer);
  const made = `${writer.imports.newContract()}.define(void 0, { rules: ${rules.code()} })`;
  const declaration = uncounted(`function ${holder}() { return ${holder}.contract ??= ${made}; }`);
  if (isInlineServerAction(plan.body)) writer.declareFirstIn(plan.body, declaration);
  else writer.declareBefore(plan.host, declaration);
}

/** At the top of a module bundlers warn about `this`, and before `super()` it throws. */
function hasThis({ body, rules }: FunctionPlan): boolean {
  const scope = closest(body, bindsThis);
  const member = scope && parentOf(scope);
  if (isServerAction(body) || (member && isMethod(member) && member.kind === "constructor"))
    return rules.some(({ check }) => check.references.some(({ to }) => to === "this"));
  return !!scope;
}
