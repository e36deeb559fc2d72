// A postcondition on `this` holds only if no other call came between, so the runtime must hear of every call.
import type { Context } from "./context.js";
import type { ClassPlan, Member, RulePlan } from "./plan.js";

export const postReadsThis = ({ kind, check }: RulePlan): boolean =>
  kind === "postcondition" && check.references.some(({ to }) => to === "this");

/** Marks each class with such a postcondition on an async member, together with its relatives in the file. */
export function markCountedClasses(plans: ClassPlan[], { hierarchy, source }: Context): void {
  const isAsync = ({ body, node }: Member): boolean => {
    const signature = body ?? ("value" in node ? (node.value as Member["body"]) : undefined);
    const type = signature?.returnType;
    return !!(
      body?.async ||
      body?.generator ||
      (type && /^:\s*Promise\b/.test(source.code.slice(type.start, type.end)))
    );
  };
  const needsCount = (member: Member): boolean => !member.static && member.rules.some(postReadsThis) && isAsync(member);
  for (const { node } of plans.filter(({ members }) => members.some(needsCount)))
    for (const plan of plans)
      plan.countsCalls ||= hierarchy.lineage(plan.node).includes(node) || hierarchy.lineage(node).includes(plan.node);
}
