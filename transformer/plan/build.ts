import { isError } from "../diagnostics/diagnostic.js";
import { type ClassNode, closest, isClass, parentOf } from "../source/tree.js";
import type { Survey } from "../tags/attach.js";
import type { LiveTag } from "../tags/collect.js";
import { soften } from "../tags/tentative.js";
import { reportListedOnClass, reportListedOnType } from "./across-calls.js";
import { applyTag } from "./apply-tag.js";
import { findCallbacks } from "./callbacks.js";
import type { Context } from "./context.js";
import { createDrafts } from "./drafts.js";
import { findStaticFactories, separateFactories } from "./factories.js";
import { planPrivateState, planSubclasses, settleInheritance } from "./inheritance.js";
import { markNullableArguments, markNullableFields, markNullableInType } from "./nullable.js";
import { reportObstacles } from "./obstacles.js";
import { markCountedClasses } from "./overlap.js";
import type { Callable, ClassPlan, Plan } from "./plan.js";
import { isProse } from "./revalidates.js";
import { draftTypes, implyTypes, warnOfIdleTypes } from "./types.js";

export function buildPlan({ targets, classes, types: declarations }: Survey, context: Context): Plan {
  const drafts = createDrafts(context);
  draftTypes(
    [...targets.values()].flatMap((target) => (target.on === "type" ? target.node : [])),
    declarations,
    context,
  );
  const accepted: [LiveTag, ClassNode][] = [];
  // What `@unvalidated` means depends on whether `@revalidates` stands beside it.
  const isLate = ([{ name }]: [LiveTag, unknown]): number => +(name === "unvalidated");
  for (const [tag, target] of [...targets].sort((a, b) => isLate(a) - isLate(b))) {
    if (tag.name === "revalidates" && isProse(tag, target, context)) {
      context.source.report(tag, "objectsInProse");
      continue;
    }
    const problems = context.source.diagnostics.length;
    const owner = "node" in target && target.on !== "type" && (closest(target.node, isClass) as ClassNode | undefined);
    const wasPlanned = !owner || drafts.classes.has(owner);
    applyTag(tag, target, drafts, context);
    if (tag.condition?.tentative && soften(context.source, problems) && !wasPlanned && !context.keepFaulty)
      drafts.classes.delete(owner);
    const signature = target.on === "function" && tag.name === "unvalidated" && drafts.forSignature(target.node);
    if (signature && signature.callable.revalidates) continue;
    if (owner && context.source.diagnostics.length === problems) accepted.push([tag, owner]);
  }
  implyTypes(classes, drafts, context);
  planSubclasses(classes, drafts, context);
  const types = [...new Set(context.types.values())];
  const holders = [...types, ...drafts.classes.values()];
  const callables: Callable[] = [
    ...drafts.functions.values(),
    ...holders.flatMap(({ members }): Callable[] => members),
  ];
  const rules = [
    ...holders.flatMap((each) => [...each.invariants, ...each.acrossCalls]),
    ...callables.flatMap((each) => each.rules),
  ];
  if (rules.some(({ check }) => check.unchanged.length > 0)) planPrivateState(classes, drafts);
  const plans = [...drafts.classes.values()].sort((a, b) => a.node.start - b.node.start);
  settleInheritance(plans, drafts, context);
  // A tag with an error is the likelier cause of a class without rules, and has been reported.
  if (!context.source.diagnostics.some(isError))
    for (const [tag, owner] of accepted) warnIfIdle(tag, drafts.classes.get(owner), context);

  const functions = [...drafts.functions.values()];
  for (const callable of callables) {
    markNullableArguments(callable, context);
    if (callable.revalidates?.targets.length === 0) delete callable.revalidates;
  }
  for (const plan of plans) {
    markNullableFields(plan, context);
    if (plan.full) Object.assign(plan, findCallbacks(plan, drafts.membersOf, context));
    findStaticFactories(plan, context);
    reportObstacles(plan, context.source);
    reportListedOnClass(plan, context);
  }
  for (const plan of types) {
    markNullableInType(plan, context);
    reportListedOnType(plan, context);
  }
  if (!context.source.diagnostics.some(isError)) warnOfIdleTypes(targets, rules, context);
  markCountedClasses(plans, context);
  const owners = [...functions, ...plans.flatMap(({ members, staticFactories }) => [...members, ...staticFactories])];
  separateFactories(owners.flatMap(({ factory }) => factory ?? []));
  const hasChecks = ({ rules, revalidates, factory }: Callable): boolean =>
    rules.length > 0 || !!(revalidates ?? factory);
  return { classes: plans, functions: functions.filter(hasChecks), types };
}

function warnIfIdle(tag: LiveTag, plan: ClassPlan | undefined, { hierarchy, source }: Context): void {
  if (!plan || plan.full) return;
  // A subclass in another file may yet bring invariants.
  const shared =
    plan.node.type === "ClassExpression" || plan.node.abstract || parentOf(plan.node)!.type.startsWith("Export");
  if (tag.name === "unvalidated" && !shared) source.report(tag, "noEffect", tag.name, "the class has no invariant");
  if (tag.name === "validatedBy" && /^[\s`{]*super\b/.test(tag.text) && hierarchy.parent(plan.node) !== "unknown")
    source.report(tag, "noEffect", "validatedBy super", "no ancestor has an invariant");
}
