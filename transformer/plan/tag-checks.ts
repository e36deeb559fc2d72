// Reads the checks in one tag, whatever it sits on.
import type { LiveTag } from "../tags/collect.js";
import type { MemberName } from "../tags/member-list.js";
import { type TagName, isPost } from "../tags/search.js";
import { readValidators } from "../tags/validator-list.js";
import type { Context, Setting, Where } from "./context.js";
import type { Check, RulePlan } from "./plan.js";
import { BUILT_INS, resolveCheck } from "./resolve.js";

const PLACES: Record<TagName, string> = {
  validatedBy: "a class or a type, a function or method, a parameter, or a field",
  unvalidated: "a method, setter or constructor",
  revalidates: "a function, method or constructor",
  invariant: "a class or a type, or one of its fields",
  pre: "a function, method or constructor",
  post: "a function, method or constructor, or a class or a type",
  postThrow: "a function or method, or a class or a type",
};

export function reportMisplaced(tag: LiveTag, what: string, { source }: Context): undefined {
  return source.report(tag, "wrongTarget", tag.name, what, PLACES[tag.name]);
}

/** The tag's checks. The members in brackets and `super` of `@validatedBy` are for `onClass` to take, and are errors without it. */
export function checksOfTag(
  tag: LiveTag,
  where: Where,
  context: Context,
  onClass?: (members: MemberName[] | undefined) => Where,
): Check[] {
  const { source } = context;
  if (tag.condition) {
    if (tag.members && !where.isAcross)
      return (
        source.report(tag, "wrongTarget", `${tag.name} […]`, "something that is not a class", "a class or a type") ?? []
      );
    const role = tag.name === "post" ? "postcondition" : tag.name === "postThrow" ? "throw" : "condition";
    const { expression, note, tentative } = tag.condition;
    return [resolveCheck(expression, { ...where, tag, role, note, tentative }, context) ?? []].flat();
  }
  const isKnown = (word: string): boolean =>
    !!context.scopes.resolve(word, where.scope) || word === "this" || BUILT_INS.includes(word);
  const list = readValidators(tag, source, context.language, isKnown);
  if (!list) return [];
  if (list.members && !onClass)
    return source.report(tag, "wrongTarget", "validatedBy […]", "something that is not a class", "a class") ?? [];
  if (list.inherits && !(onClass && where.owner!.superClass)) source.report(tag, "noParent");
  const setting: Setting = { ...(onClass?.(list.members) ?? where), tag, role: "validator", note: list.note };
  return list.validators.flatMap((expression) => resolveCheck(expression, setting, context) ?? []);
}

/** The rule that a tag makes of a check on a call. */
export function callRule({ name }: LiveTag, check: Check): RulePlan {
  if (!isPost(name)) return { kind: name === "pre" ? "precondition" : "arguments", check };
  return { kind: "postcondition", check, ...(name === "postThrow" && { onThrow: true }) };
}
