// Programs that ask less of their schedule.
import { type Program, type Step, mapArguments } from "../../program/program.js";
import { uncontrolled } from "../../values/control.js";

/** The program with each call awaited and answered at once, and then with one call at a time. */
export function* plainerSchedules(program: Program): Iterable<Program> {
  if (!program.schedule) return;
  const steps = program.steps
    .filter(({ kind }) => kind !== "answer" && kind !== "abort" && kind !== "hold")
    .map((step) => mapArguments(step, uncontrolled))
    .map((step) => ("started" in step ? { ...step, started: undefined } : step));
  yield { ...program, schedule: undefined, steps };
  yield { ...program, schedule: "serial" };
}

export function* plainerAnswers(step: Extract<Step, { kind: "answer" }>): Iterable<Step> {
  if (step.how !== "resolve") yield { ...step, how: "resolve" };
  if (step.hasty) yield { ...step, hasty: undefined };
  for (let index = 0; index < step.index; index++) yield { ...step, index };
}
