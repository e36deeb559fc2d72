// Programs with fewer steps.
import type { Subject } from "../../subject/model.js";
import { type Step, isResult, leavesOf, mapArguments, needsOf } from "../../program/program.js";
import { simplerArguments } from "./values.js";

/** Without the steps that `drops` picks, and those that need them. */
function without(steps: Step[], drops: (step: Step, index: number) => boolean): Step[] {
  const kept = new Set<number>();
  return steps.filter(
    (step, index) => !drops(step, index) && needsOf(step).every((id) => kept.has(id)) && kept.add(step.id),
  );
}

/** Only the `wanted` steps, and those that they need. */
function only(steps: Step[], wanted: Step[]): Step[] {
  const needed = new Set(wanted.map(({ id }) => id));
  for (const step of steps.toReversed()) if (needed.has(step.id)) for (const id of needsOf(step)) needed.add(id);
  return steps.filter(({ id }) => needed.has(id));
}

/** The boldest come first, since a try that still hangs costs far more than one that does not. */
export function* fewerSteps(steps: Step[]): Iterable<Step[]> {
  const [last, earlier] = [steps.at(-1)!, steps.slice(0, -1)];
  yield only(steps, [last]);
  for (const step of earlier.slice(-30).reverse()) yield only(steps, [step, last]);

  // A kind of call at a time, then runs of steps that get shorter.
  const kindOf = (step: Step): unknown => (step.kind === "call" ? step.callable : step.kind);
  for (const kind of new Set(earlier.map(kindOf)))
    yield without(steps, (step) => step !== last && kindOf(step) === kind);
  for (let size = steps.length >> 1; size >= 1; size >>= 1)
    for (let end = earlier.length; end > 0; end -= size)
      yield without(steps, (_, index) => index >= end - size && index < end);

  for (const step of earlier) yield* bypassing(steps, step);
  // Such as a push and a pop.
  if (steps.length <= 24)
    for (const [index, first] of earlier.entries())
      for (const second of earlier.slice(index + 1)) yield without(steps, (step) => step === first || step === second);
}

/** Without a step whose result is used: its users get its receiver, or the result of an earlier call of its kind. */
function* bypassing(steps: Step[], dropped: Step): Iterable<Step[]> {
  if (dropped.kind !== "call" || !steps.some((step) => needsOf(step).includes(dropped.id))) return;
  const twin = steps.find((step) => step.kind === "call" && step.callable === dropped.callable)!;
  const rest = steps.filter((step) => step !== dropped);
  for (const id of [dropped.on?.step, twin === dropped ? undefined : twin.id]) {
    if (id === undefined) continue;
    // The receiver will do only for those that used the result as a receiver.
    const inArguments = (step: Step): Step =>
      id === twin.id
        ? mapArguments(step, (leaf) => (isResult(leaf) && leaf.step === dropped.id ? { ...leaf, step: id } : leaf))
        : step;
    const changed = rest
      .map(inArguments)
      .map((step) =>
        step.kind === "call" && step.on?.step === dropped.id ? { ...step, on: { ...step.on, step: id } } : step,
      );
    yield without(changed, () => false);
  }
}

/** Two changes that work only together: one step fewer and a smaller capacity, or one call that does the work of two. */
export function* changedTogether(steps: Step[], subject: Subject): Iterable<Step[]> {
  if (steps.length > 14) return;
  for (const dropped of steps.slice(0, -1).reverse()) {
    const rest = without(steps, (step) => step === dropped);
    yield* simplerArguments(rest, subject);
    const amounts = leavesOf(dropped).filter((leaf) => typeof leaf === "number");
    for (const step of rest)
      for (const amount of step.kind === "call" && dropped.kind === "call" && step.callable === dropped.callable
        ? amounts
        : [])
        yield rest.with(
          rest.indexOf(step),
          mapArguments(step, (leaf) => (typeof leaf === "number" ? leaf + amount : leaf)),
        );
  }
  const singles = [...simplerArguments(steps, subject)];
  if (singles.length <= 40) for (const single of singles) yield* simplerArguments(single, subject);
}
