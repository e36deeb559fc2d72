// Turns one tag on an interface or a type alias, or on a member of one, into rules.
import { bitsOfTag } from "../../runtime/base/members.js";
import { type Node, keyName, parametersOf, parentOf, partsOf } from "../source/tree.js";
import { type TypeNode, callSignatureOf, signaturesOf, statementOf } from "../source/types.js";
import type { LiveTag } from "../tags/collect.js";
import { isPost } from "../tags/search.js";
import { readExemption } from "../tags/unvalidated.js";
import { applyAcross } from "./across-calls.js";
import type { Context, Where } from "./context.js";
import type { RulePlan, TypeMember, TypePlan } from "./plan.js";
import { callRule, checksOfTag, reportMisplaced } from "./tag-checks.js";

type Signature = Extract<Node, { type: "TSPropertySignature" | "TSMethodSignature" }>;

const KINDS = { method: ["method", "value"], get: ["getter", "get"], set: ["setter", "set"] } as const;

export function applyTypeTag(
  tag: LiveTag,
  target: { node: TypeNode; member?: Node; parameter?: Node },
  context: Context,
): void {
  const { node, parameter } = target;
  const plan = context.types.get(node)!;
  const where: Where = {
    scope: parentOf(statementOf(node))!,
    owner: undefined,
    static: false,
    signature: undefined,
    noThis: undefined,
  };
  const member = target.member as Signature | undefined;
  const signature = member && callSignatureOf(member);
  const misplaced = (what: string): undefined => reportMisplaced(tag, what, context);

  if (!member && isPost(tag.name)) return applyAcross(tag, plan, where, context);
  if (!signature) {
    if (tag.name !== "validatedBy" && tag.name !== "invariant") return misplaced(member ? "a field" : "a type");
    const key = member && keyName(member.key, member.computed);
    const guarded = member && !tag.condition && { field: { node: member, key }, optional: member.optional };
    return void plan.invariants.push(
      ...checksOfTag(tag, where, context).map((check): RulePlan => ({ kind: "invariant", check, ...guarded })),
    );
  }

  if (parameter && tag.name !== "validatedBy") return misplaced("a parameter");
  if (tag.name === "invariant" || tag.name === "revalidates") return misplaced("a method of a type");
  const callable = memberFor(member, plan, context);
  if (tag.name === "unvalidated")
    return void (callable.exemption = (callable.exemption ?? 0) | bitsOfTag(readExemption(tag, context.source).sides));
  if (callable.kind === "getter" && tag.name === "validatedBy") return misplaced("a getter, which has no arguments");

  const index = (parametersOf(signature) as Node[]).indexOf(parameter!);
  // A tag on one overload holds for every call, and another overload may leave the parameter out.
  const overloads = plan.declarations.flatMap(signaturesOf).filter((each) => isSameMember(each, callable, context));
  const optional = overloads.some((each) => {
    const other = parametersOf(callSignatureOf(each) ?? signature)[index];
    return !other || partsOf(other).optional;
  });
  for (const check of checksOfTag(tag, { ...where, signature }, context))
    callable.rules.push({ ...callRule(tag, check), signature, ...(parameter && { parameter: index, optional }) });
}

function describe(node: Signature, { source }: Context): Pick<TypeMember, "name" | "key" | "kind" | "slot"> {
  const key = keyName(node.key, node.computed);
  const [kind, slot] = KINDS[node.type === "TSMethodSignature" ? node.kind : "method"];
  return { name: key ?? `[${source.code.slice(node.key.start, node.key.end).replace(/\s+/g, " ")}]`, key, kind, slot };
}

function isSameMember(node: Node, member: TypeMember, context: Context): boolean {
  const other = "key" in node ? describe(node as Signature, context) : undefined;
  return other?.name === member.name && other.slot === member.slot;
}

function memberFor(node: Signature, plan: TypePlan, context: Context): TypeMember {
  const known = plan.members.find((member) => isSameMember(node, member, context));
  if (!known) plan.members.push({ ...describe(node, context), node, static: false, body: undefined, rules: [] });
  return known ?? plan.members.at(-1)!;
}
