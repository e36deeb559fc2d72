// Turns one tag, and what it sits on, into rules.
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  boundNames,
  isField,
  keyName,
  parametersOf,
  parentOf,
  partsOf,
} from "../source/tree.js";
import type { Target } from "../tags/attach.js";
import type { LiveTag } from "../tags/collect.js";
import type { MemberName } from "../tags/member-list.js";
import { isPost } from "../tags/search.js";
import { applyAcross } from "./across-calls.js";
import { applyTypeTag } from "./apply-type-tag.js";
import type { Context, Where } from "./context.js";
import type { Drafts } from "./drafts.js";
import { isFilledLater } from "./filled-later.js";
import { assignedKey } from "./hierarchy.js";
import { guardListed } from "./listed-members.js";
import type { Check, RulePlan } from "./plan.js";
import { revalidate } from "./revalidates.js";
import { callRule, checksOfTag, reportMisplaced } from "./tag-checks.js";
import { exemptCallable, exemptListed } from "./unvalidated.js";

const NO_OBJECT_YET = "a constructor's arguments are checked before the object exists";

export function applyTag(tag: LiveTag, target: Target, drafts: Drafts, context: Context): void {
  const misplaced = (what: string): undefined => reportMisplaced(tag, what, context);
  const inClass = (owner: ClassNode, isStatic = false): Where => ({
    scope: owner.body,
    owner,
    static: isStatic,
    signature: undefined,
    noThis: undefined,
  });

  const checks = (where: Where, onClass?: (members: MemberName[] | undefined) => Where): Check[] =>
    checksOfTag(tag, where, context, onClass);

  function onClass(node: ClassNode): void {
    if (tag.name === "unvalidated") return exemptListed(tag, drafts.forClass(node), context);
    if (isPost(tag.name)) return applyAcross(tag, drafts.forClass(node), inClass(node), context);
    if (tag.name !== "validatedBy" && tag.name !== "invariant") return misplaced("a class");
    const plan = drafts.forClass(node);
    let names: MemberName[] | undefined;
    const found = checks(inClass(node), (members) => {
      names = members;
      return {
        ...inClass(node),
        noThis: members?.some(({ name }) => name === "constructor") ? NO_OBJECT_YET : undefined,
      };
    });
    if (names) for (const name of names) guardListed(plan, name, found, context);
    else plan.invariants.push(...found.map((check): RulePlan => ({ kind: "invariant", check })));
  }

  function onField(node: Node, owner: ClassNode): void {
    const plan = drafts.forClass(owner);
    const accessor = node.type === "AccessorProperty" ? plan.members.find((member) => member.node === node) : undefined;
    if (tag.name === "unvalidated" && accessor) return void exemptCallable(tag, accessor, context);
    if (tag.name !== "validatedBy" && tag.name !== "invariant") return misplaced("a field");
    if (isField(node) && node.static) return misplaced("a static field, which no invariant covers");
    const key = isField(node)
      ? keyName(node.key, node.computed)
      : node.type === "AssignmentExpression"
        ? assignedKey(node)
        : undefined;
    const declaration = (key !== undefined && context.hierarchy.declaration(owner, key)) || node;
    const guarded = tag.condition
      ? {}
      : {
          field: { node, key },
          optional: "optional" in declaration && !!declaration.optional,
          filledLater: isFilledLater(declaration),
        };
    plan.invariants.push(
      ...checks(inClass(owner)).map((check): RulePlan => ({ kind: "invariant", check, ...guarded })),
    );
  }

  function onCall(signature: FunctionNode, parameter?: Node): void {
    if (parameter ? tag.name !== "validatedBy" : tag.name === "invariant")
      return misplaced(parameter ? "a parameter" : "a function");
    const found = drafts.forSignature(signature);
    if (!found) return misplaced("a signature that has no implementation");
    const member = found.owner && found.callable;
    if (tag.name === "unvalidated")
      return exemptCallable(tag, found.callable, context)
        ? undefined
        : misplaced("a function that is not a member of a class");
    if (member?.kind === "getter" && tag.name === "validatedBy") return misplaced("a getter, which has no arguments");
    if (member?.kind === "constructor" && tag.name === "postThrow")
      return misplaced("a constructor, whose throws cannot be seen");

    const where: Where = found.owner
      ? { ...inClass(found.owner.node, found.callable.static), signature }
      : { scope: parentOf(found.callable.host)!, owner: undefined, static: false, signature, noThis: undefined };
    if (member?.kind === "constructor" && tag.name !== "post") where.noThis = NO_OBJECT_YET;
    if (tag.name === "revalidates")
      return found.callable.body
        ? revalidate(tag, found.callable, where, context)
        : misplaced("a member that has no body");
    for (const check of checks(where)) {
      if (!parameter) {
        found.callable.rules.push({ ...callRule(tag, check), signature });
        continue;
      }
      const index = (parametersOf(signature) as Node[]).indexOf(parameter);
      const optional = mayBeLeftOut(signature, found.callable.body, index);
      found.callable.rules.push({ kind: "arguments", check, signature, parameter: index, optional });
      if (parameter.type === "TSParameterProperty")
        found.owner?.invariants.push({
          kind: "invariant",
          check,
          field: { node: parameter, key: boundNames(parameter)[0] },
          optional,
        });
    }
  }

  if (target.on === "nothing") misplaced(target.what);
  else if (target.on === "type") applyTypeTag(tag, target, context);
  else if (target.on === "class") onClass(target.node);
  else if (target.on === "field") onField(target.node, target.owner);
  else if (target.on === "parameter") onCall(target.owner, target.node);
  else onCall(target.node);
}

/** A parameter of one overload is also missing from calls that take another. */
function mayBeLeftOut(signature: FunctionNode, body: FunctionNode | undefined, index: number): boolean {
  if (partsOf(parametersOf(signature)[index]!).optional) return true;
  if (!body || body === signature) return false;
  const parameter = parametersOf(body)[index];
  return !parameter || partsOf(parameter).optional || partsOf(parameter).rest;
}
