import { type Program, type Step, valuesOf } from "../../program/program.js";
import type { Subject } from "../../subject/model.js";
import { weigh } from "../../values/values.js";

/** The one order for "smaller": fewer steps, and then plainer values. It is below 0 if `one` comes first. */
export function compare(subject: Pick<Subject, "callables">, one: Program, other: Program): number {
  return one.steps.length - other.steps.length || weightOf(subject, one) - weightOf(subject, other);
}

function weightOf({ callables }: Pick<Subject, "callables">, { steps, zone, schedule }: Program): number {
  const ofStep = (step: Step): number => {
    if (step.kind === "answer") return step.index + Number(step.how !== "resolve") + Number(!!step.hasty);
    if (step.kind === "wait" && step.untilTimer) return weigh(1);
    if (step.kind === "wait" || step.kind === "make") return weigh(step.kind === "wait" ? step.ms : step.choice);
    const { makes, form } = (step.kind === "call" && callables[step.callable]) || {};
    // A constructor is plainer than a factory.
    return valuesOf(step).reduce<number>((sum, value) => sum + weigh(value), Number(!!makes && form !== "new"));
  };
  return steps.reduce(
    (sum, step) => sum + ofStep(step),
    (zone ? 1 : 0) + [undefined, "serial", "overlap"].indexOf(schedule),
  );
}
