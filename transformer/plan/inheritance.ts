// Completes the plans of a file's classes with what follows from who extends whom.
import { HOLD } from "../../runtime/protocol.js";
import { countUpTo } from "../source/source.js";
import { type ClassNode, type Node, isClass, parentOf, walk } from "../source/tree.js";
import type { Context } from "./context.js";
import type { Drafts } from "./drafts.js";
import { listMembers } from "./members.js";
import type { ClassPlan } from "./plan.js";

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

const isAmbient = (node: Node | undefined): boolean =>
  !!node && (("declare" in node && !!node.declare) || isAmbient(parentOf(node)));

/** Decides which classes take part in invariant checks, and which inherited members they must leave alone. */
export function settleInheritance(plans: ClassPlan[], drafts: Drafts, context: Context): void {
  const { hierarchy } = context;
  const parentPlan = (node: ClassNode): ClassPlan | undefined => {
    const parent = hierarchy.parent(node);
    return typeof parent === "string" ? undefined : drafts.classes.get(parent);
  };
  const mayInherit = new Map<ClassNode, boolean>();
  function hasInvariants(node: ClassNode): boolean {
    if (!mayInherit.has(node)) {
      mayInherit.set(node, false);
      const parent = hierarchy.parent(node);
      const inherits = typeof parent === "string" ? parent === "unknown" : hasInvariants(parent);
      mayInherit.set(node, inherits || !!drafts.classes.get(node)?.invariants.length);
    }
    return mayInherit.get(node)!;
  }

  for (const plan of plans) {
    markHeirs(plan, drafts, context);
    if (!hasInvariants(plan.node) && plan.inherited.length === 0) continue;
    // An ancestor that is rewritten anyway does better with checks in its bodies than with wrappers.
    for (let next: ClassPlan | undefined = plan; next && !next.full; next = parentPlan(next.node)) next.full = true;
    if (parentPlan(plan.node)) continue;

    const seen = new Set(plan.members.map(({ key }) => key));
    for (const ancestor of hierarchy.lineage(plan.node).slice(1))
      for (const member of listMembers(ancestor, context)) {
        if (member.static || seen.has(member.key) || member.key === undefined || member.key.startsWith("#")) continue;
        if (member.skips === HOLD) plan.hidden.push(member);
        else seen.add(member.key);
      }
  }
}

/** A wrapper cannot be put on a field, or see the result of an async body in time. */
function markHeirs(plan: ClassPlan, drafts: Drafts, { hierarchy }: Context): void {
  const candidates = plan.members.filter(({ body, kind, static: isStatic, name }) => {
    const needsBody = body && (body.async || body.generator || kind === "function field");
    return needsBody && !isStatic && !name.startsWith("#");
  });
  if (!plan.node.superClass || candidates.length === 0) return;
  const lineage = hierarchy.lineage(plan.node);
  const ancestors = lineage.slice(1).flatMap((node) => drafts.classes.get(node) ?? []);
  const guarded = new Set(
    ancestors.flatMap(({ members, inherited }) => [
      ...members.filter(({ rules }) => rules.length > 0).map(({ key }) => key),
      ...inherited.map(({ name }) => name),
    ]),
  );
  const open = hierarchy.parent(lineage.at(-1)!) === "unknown";
  for (const member of candidates) member.inherits = open || guarded.has(member.key);
}
