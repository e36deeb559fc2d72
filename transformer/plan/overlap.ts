// A postcondition on `this` holds only if no other call came between, so the runtime must hear of every call.
import type { FunctionNode } from "../source/tree.js";
import type { Context } from "./context.js";
import type { ClassPlan, Member, RulePlan } from "./plan.js";

export const postReadsThis = ({ kind, check }: RulePlan): boolean =>
  kind === "postcondition" && check.references.some(({ to }) => to === "this");

export function returnsPromise(signature: FunctionNode | undefined, code: string): boolean {
  const type = signature?.returnType?.typeAnnotation;
  return !!type && /^Promise\b/.test(code.slice(type.start, type.end));
}

/** Marks each class with such a postcondition on an async member, together with its relatives in the file. */
export function markCountedClasses(plans: ClassPlan[], { hierarchy, source }: Context): void {
  const isAsync = ({ body, rules }: Member): boolean =>
    !!(body?.async || body?.generator) || rules.some(({ signature }) => returnsPromise(signature, source.code));
  const needsCount = (member: Member): boolean => !member.static && member.rules.some(postReadsThis) && isAsync(member);
  for (const { node } of plans.filter(({ members }) => members.some(needsCount)))
    for (const plan of plans)
      plan.countsCalls ||= hierarchy.lineage(plan.node).includes(node) || hierarchy.lineage(node).includes(plan.node);
}
