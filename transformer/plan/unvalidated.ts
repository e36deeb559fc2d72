// Applies `@unvalidated` to a member, to the members that a class lists, or beside `@revalidates`.
import { bitsOfTag } from "../../runtime/base/members.js";
import { HOLD, SKIP_ENTRY, SKIP_EXIT } from "../../runtime/base/protocol.js";
import { withFix } from "../source/source.js";
import { type ClassNode, closest, isClass } from "../source/tree.js";
import type { MemberName } from "../tags/member-list.js";
import type { Tag } from "../tags/read.js";
import { readExemption } from "../tags/unvalidated.js";
import type { Context } from "./context.js";
import { staticFactory } from "./factories.js";
import { isFilledLater } from "./filled-later.js";
import { mayInherit, reportUnknownMember } from "./listed-members.js";
import type { Callable, ClassPlan, Member, TypeMember, TypePlan } from "./plan.js";

const NEVER_CHECKED = "a static member is checked only at its end, and only if it is a factory";

/** It gives `false` for a function outside a class on which the tag has no meaning. */
export function exemptCallable(tag: Tag, callable: Callable | Member, context: Context): boolean {
  const { source } = context;
  const { members, sides } = readExemption(tag, source);
  const servesRevalidates = !!callable.revalidates && !!(sides & SKIP_ENTRY);
  if (servesRevalidates) callable.revalidates!.skipsEntry = true;
  const servesFactory = exemptFactory(callable, sides, context);
  if (!("kind" in callable)) return servesFactory || (servesRevalidates && !(sides & SKIP_EXIT));
  if (members?.length) source.report(tag, "listOnMember", callable.name);
  if (!callable.static) skip(callable, bitsOfTag(sides));
  else if (!servesRevalidates && !servesFactory) source.report(tag, "noEffect", tag.name, NEVER_CHECKED);
  return true;
}

/** Turns off the check at the end of a factory. It gives whether there was one. */
function exemptFactory(callable: Callable | Member, sides: number, context: Context): boolean {
  if ("kind" in callable && callable.static && callable.body)
    callable.factory ??= staticFactory(callable.body, closest(callable.node, isClass) as ClassNode, context);
  if (!callable.factory || !(sides & SKIP_EXIT)) return false;
  return (callable.factory.skipsExit = true);
}

export function exemptListed(tag: Tag, plan: ClassPlan, context: Context): void {
  const { members, sides } = readExemption(tag, context.source);
  if (members?.length) for (const listed of members) exemptOne(listed, sides, plan, context);
  else {
    // The brackets may be all that is missing.
    const [, space = "", list = ""] = /^(\s*)([#\w$]+(?:\s*,\s*[#\w$]+)*)/.exec(tag.text) ?? [];
    const start = tag.end + space.length;
    const isList = list.split(/\s*,\s*/).every((name) => plan.members.some(({ key }) => key === name));
    const place = isList ? withFix(tag, `[${list}]`, { start, end: start + list.length }) : tag;
    const places = "a method, setter or constructor, or list the members, as in @unvalidated [set, update]";
    context.source.report(place, "wrongTarget", tag.name, "a class, and lists no member", places);
  }
}

function exemptOne(listed: MemberName, sides: number, plan: ClassPlan, context: Context): void {
  const { name, start, end } = listed;
  plan.listed.push(listed);
  const named = plan.members.filter(({ key }) => key === name);
  const own = named.filter((member) => !member.static);
  for (const member of own) {
    skip(member, bitsOfTag(sides));
    if (member.revalidates && sides & SKIP_ENTRY) member.revalidates.skipsEntry = true;
  }
  if (own.length > 0 || named.some((member) => exemptFactory(member, sides, context))) return;

  // `declare set: Setter` only gives an inherited method a narrower type.
  const field = context.hierarchy.outline(plan.node).instance.get(name);
  const isShadowed = !!field && field.type !== "AssignmentExpression" && !isFilledLater(field);
  if (name === "constructor" || (!isShadowed && mayInherit(plan.node, name, context))) {
    const known = plan.exempt.find((each) => each.name === name);
    if (known) known.skips |= sides;
    else plan.exempt.push({ name, range: { start, end }, skips: sides });
  } else if (named.length > 0) context.source.report(listed, "noEffect", "unvalidated", NEVER_CHECKED);
  else reportUnknownMember(listed, plan, context);
}

/** Makes each override in a class as exempt as the members that it overrides, as far as those are in this file. */
export function inheritExemptions(plan: ClassPlan, ancestors: (ClassPlan | TypePlan)[]): void {
  const overrides = plan.members.filter((member) => !member.static && !/^(#|constructor$)/.test(member.name));
  for (const ancestor of ancestors) {
    const { name: owner } = ancestor;
    const [members, exempt]: [(Member | TypeMember)[], ClassPlan["exempt"]] = [
      ancestor.members,
      "exempt" in ancestor ? ancestor.exempt : [],
    ];
    const tagged = members.filter((member) => member.exemption && !member.static);
    if (tagged.length + exempt.length === 0) continue;
    for (const member of overrides) {
      const overridden = tagged.find(({ name, slot }) => name === member.name && slot === member.slot);
      const listed = exempt.find(({ name }) => name === member.key);
      const bits = (overridden?.exemption ?? 0) | (listed ? bitsOfTag(listed.skips) : 0);
      if (bits & ~(member.exemption ?? 0)) skip(member, bits, ` in ${owner || "its parent"}`);
    }
  }
}

/** `origin` says where the tag is, if it is not in the member's class. */
function skip(member: Member, bits: number, origin = ""): void {
  member.exemption = (member.exemption ?? 0) | bits;
  if (member.skips === HOLD) return;
  const sides = bits & HOLD;
  member.skips = member.skips === undefined ? HOLD : member.skips | sides;
  member.skipsFrom = "tag";
  member.why = `@unvalidated${member.skips === HOLD ? "" : sides === SKIP_ENTRY ? " entry" : " exit"}${origin}`;
}
