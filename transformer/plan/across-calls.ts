// `@post` and `@postThrow` on a class or a type, which hold across each outermost public call.
import { SKIP_EXIT } from "../../runtime/base/protocol.js";
import { withFix } from "../source/source.js";
import { keyName } from "../source/tree.js";
import { basesOf, callSignatureOf, signaturesOf } from "../source/types.js";
import type { LiveTag } from "../tags/collect.js";
import type { MemberName } from "../tags/member-list.js";
import type { Context, Where } from "./context.js";
import { mayInherit, reportUnknownMember } from "./listed-members.js";
import type { ClassPlan, Holder, TypePlan } from "./plan.js";
import { callRule, checksOfTag } from "./tag-checks.js";

export function applyAcross(tag: LiveTag, plan: Holder, where: Where, context: Context): void {
  plan.listed.push(...(tag.members ?? []));
  for (const check of checksOfTag(tag, { ...where, isAcross: true }, context))
    plan.acrossCalls.push({ ...callRule(tag, check), members: tag.members });
}

const listedIn = ({ acrossCalls }: Holder): MemberName[] => acrossCalls.flatMap(({ members }) => members ?? []);

/** Reports each name in brackets that no such call can have. Call it once the exemptions are known. */
export function reportListedOnClass(plan: ClassPlan, context: Context): void {
  for (const listed of listedIn(plan)) {
    const named = plan.members.filter(({ key }) => key === listed.name);
    const isChecked = named.some(
      ({ kind, skips }) => kind !== "constructor" && skips !== undefined && !(skips & SKIP_EXIT),
    );
    if (named.length > 0 && !isChecked)
      context.source.report(listed, "neverOutermost", listed.name, named[0]!.why ?? "a constructor");
    else if (
      named.length === 0 &&
      (context.hierarchy.outline(plan.node).instance.has(listed.name) || !mayInherit(plan.node, listed.name, context))
    )
      reportUnknownMember(listed, plan, context);
  }
}

export function reportListedOnType(plan: TypePlan, { source, suggest }: Context): void {
  if (plan.declarations.some((node) => basesOf(node).length > 0)) return;
  const called = plan.declarations.flatMap(signaturesOf).filter(callSignatureOf);
  const names = called.flatMap((node) => ("key" in node ? (keyName(node.key, false) ?? []) : []));
  for (const listed of listedIn(plan).filter(({ name }) => !names.includes(name))) {
    const near = suggest(listed.name, () => names);
    source.report(withFix(listed, near), "unknownMember", plan.name, listed.name, near);
  }
}
