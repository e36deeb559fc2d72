// The members that a tag on a class names in brackets.
import { withFix } from "../source/source.js";
import type { ClassNode } from "../source/tree.js";
import type { MemberName } from "../tags/member-list.js";
import type { Context } from "./context.js";
import type { Check, ClassPlan, RulePlan } from "./plan.js";

/** Puts the checks of `@validatedBy […]` on the arguments of one member. */
export function guardListed(plan: ClassPlan, listed: MemberName, checks: Check[], context: Context): void {
  const { name } = listed;
  plan.listed.push(listed);
  const named = plan.members.filter((member) => member.key === name && member.kind !== "getter");
  const own = named.some((member) => !member.static) ? named.filter((member) => !member.static) : named;
  for (const { rules, body } of own)
    rules.push(...checks.map((check): RulePlan => ({ kind: "arguments", check, ...(body && { signature: body }) })));
  if (own.length > 0) return;

  if (context.hierarchy.outline(plan.node).instance.has(name) || !mayInherit(plan.node, name, context)) {
    reportUnknownMember(listed, plan, context);
    if (!context.keepFaulty) return;
  }
  for (const check of checks) plan.inherited.push({ name, range: listed, rule: { kind: "arguments", check } });
}

/** Whether an ancestor has a member of this name, or is out of sight and may have one. */
export function mayInherit(node: ClassNode, name: string, { hierarchy }: Context): boolean {
  if (/^(#|constructor$)/.test(name)) return false;
  const lineage = hierarchy.lineage(node);
  return !!lineage.at(-1)!.superClass || lineage.slice(1).some((type) => hierarchy.outline(type).instance.has(name));
}

export function reportUnknownMember(
  listed: MemberName,
  plan: ClassPlan,
  { hierarchy, source, suggest }: Context,
): void {
  const { name } = listed;
  const near = suggest(name, () =>
    hierarchy
      .lineage(plan.node)
      .flatMap((type) => [...hierarchy.outline(type).instance.keys()])
      .filter((key) => key !== name),
  );
  const written = near && /[\s,]/.test(near) ? JSON.stringify(near) : near;
  source.report(withFix(listed, written), "unknownMember", plan.name || "The class", name, near);
}
