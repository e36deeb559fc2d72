// Completes the plans of a file's classes with what follows from who extends whom.
import { HOLD } from "../../runtime/base/protocol.js";
import { countUpTo } from "../source/source.js";
import { type ClassNode, type Node, isClass, isField, parentOf, walk } from "../source/tree.js";
import type { Context } from "./context.js";
import type { Drafts } from "./drafts.js";
import { fieldsFilledLater } from "./filled-later.js";
import type { ClassPlan, Member, RulePlan, TypePlan } from "./plan.js";
import { inheritExemptions } from "./unvalidated.js";

/** Gives a plan to each untagged class that extends a tagged one, directly or through a mixin of this file. */
export function planSubclasses(classes: ClassNode[], drafts: Drafts, { scopes }: Context): void {
  const starts = classes.map(({ start }) => start);
  const known = new Map<Node, boolean>();

  /** Whether a class is tagged or extends such a class, or whether other code holds or names one that is. */
  function leadsToTags(node: Node): boolean {
    if (known.has(node)) return known.get(node)!;
    known.set(node, false);
    let found = false;
    if (isClass(node)) found = drafts.classes.has(node) || (!!node.superClass && leadsToTags(node.superClass));
    else {
      for (let index = countUpTo(starts, node.start - 1); !found && starts[index]! < node.end; index++)
        found = leadsToTags(classes[index]!);
      const value =
        node.type === "VariableDeclarator" ? node.init : parentOf(node) && isClass(parentOf(node)!) ? node : undefined;
      if (value) found ||= namesIn(value).some(leadsToTags);
    }
    known.set(node, found);
    return found;
  }

  /** The declarations of the names that an expression reads outside its functions and classes. */
  function namesIn(expression: Node): Node[] {
    const found: Node[] = [];
    walk(expression, (node) => {
      const binding = node.type === "Identifier" ? scopes.resolve(node.name, node) : undefined;
      if (binding && /^(class|const|let|function)$/.test(binding.kind)) found.push(binding.node);
      return !/Function|^Class|^TSType/.test(node.type);
    });
    return found;
  }

  for (const node of classes.filter(leadsToTags))
    if (!drafts.classes.has(node) && !isAmbient(node)) drafts.forClass(node).tagged = false;
}

/** Gives a plan to each class that has `#private` fields, since only its own code can show them to `unchanged`. */
export function planPrivateState(classes: ClassNode[], drafts: Drafts): void {
  const isPrivate = (member: Node): boolean =>
    isField(member) && !member.static && member.key.type === "PrivateIdentifier";
  for (const node of classes)
    if (!drafts.classes.has(node) && !isAmbient(node) && node.body.body.some(isPrivate))
      drafts.forClass(node).tagged = false;
}

const isAmbient = (node: Node | undefined): boolean =>
  !!node && (("declare" in node && !!node.declare) || isAmbient(parentOf(node)));

/** Decides which classes take part in invariant checks, and what they inherit or must leave alone. */
export function settleInheritance(plans: ClassPlan[], drafts: Drafts, context: Context): void {
  const { hierarchy } = context;
  const parentPlan = (node: ClassNode): ClassPlan | undefined => {
    const parent = hierarchy.parent(node);
    return typeof parent === "string" ? undefined : drafts.classes.get(parent);
  };
  /** A test of whether a class's ancestors pass `test`, or may do so, being out of sight. */
  function above(test: (plan: ClassPlan) => boolean): (node: ClassNode) => boolean {
    const known = new Map<ClassNode, boolean>();
    return function mayInherit(node): boolean {
      if (!known.has(node)) {
        known.set(node, false);
        const [parent, plan] = [hierarchy.parent(node), parentPlan(node)];
        known.set(
          node,
          typeof parent === "string" ? parent === "unknown" : (!!plan && test(plan)) || mayInherit(parent),
        );
      }
      return known.get(node)!;
    };
  }
  const inheritsInvariants = above(hasChecks);
  const inheritsRules = above(
    (plan) => namesType(plan) || plan.inherited.length > 0 || plan.members.some(({ rules }) => rules.length > 0),
  );

  for (const plan of plans) {
    if (inheritsRules(plan.node) || namesType(plan))
      for (const member of plan.members) member.inherits = defiesWrapper(member);
    // From the base down, so that each exemption is said to come from the class that has the tag.
    const ancestors = hierarchy.lineage(plan.node).slice(1).reverse();
    const classes = ancestors.flatMap((node) => drafts.classes.get(node) ?? []);
    const types = [...classes, plan].flatMap(({ invariants }) =>
      invariants.flatMap(({ check, field }) => (field ? [] : (check.type ?? []))),
    );
    inheritExemptions(plan, [...types, ...classes]);
    for (const member of plan.members)
      if (isPlainMethod(member) && mayTakeRules(plan, member.key!)) member.takesCalls = true;
    const untagged = parentPlan(plan.node) ? [] : hierarchy.lineage(plan.node).slice(1);
    plan.filledLater = fieldsFilledLater(plan.node, untagged, hierarchy);
    if (!inheritsInvariants(plan.node) && !hasChecks(plan) && plan.inherited.length === 0) continue;
    // An ancestor that is rewritten anyway does better with checks in its bodies than with wrappers.
    for (let next: ClassPlan | undefined = plan; next && !next.full; next = parentPlan(next.node)) next.full = true;
    plan.hidden = hiddenMembers(plan, untagged.flatMap(drafts.membersOf));
  }
}

const hasChecks = ({ invariants, acrossCalls }: ClassPlan): boolean => invariants.length + acrossCalls.length > 0;

/** Whether its members may take rules from a type. */
const namesType = ({ invariants }: ClassPlan): boolean =>
  invariants.some(({ check, field }) => !field && (check.type ?? check.imported));

const isPlainMethod = (member: Member): boolean =>
  member.kind === "method" &&
  member.key !== undefined &&
  !!member.body &&
  !member.static &&
  !member.internal &&
  !defiesWrapper(member) &&
  member.rules.every(({ kind }) => kind !== "postcondition");

/** Whether a type that the class implements has rules for a member, or is out of sight and may have. */
function mayTakeRules(plan: ClassPlan, key: string): boolean {
  const seen = new Set<TypePlan>();
  const mayHave = ({ check: { type, imported }, field }: RulePlan): boolean => {
    if (field || !type) return !field && !!imported && !!plan.node.implements?.length;
    if (seen.has(type)) return false;
    seen.add(type);
    return (
      type.members.some((member) => member.key === key && member.rules.length > 0) || type.invariants.some(mayHave)
    );
  };
  return plan.invariants.some(mayHave);
}

/** A wrapper cannot be put on a field, or see the result of an async body in time. */
function defiesWrapper({ body, kind, static: isStatic, name }: Member): boolean {
  return !!body && (body.async || body.generator || kind === "function field") && !isStatic && !name.startsWith("#");
}

function hiddenMembers(plan: ClassPlan, inherited: Member[]): Member[] {
  const overridden = new Set(plan.members.map(({ key }) => key));
  return inherited.filter(({ static: isStatic, key, skips }) => {
    if (isStatic || key === undefined || overridden.has(key)) return false;
    if (skips !== HOLD) overridden.add(key);
    return skips === HOLD;
  });
}
