// Makes a failing program smaller, for as long as it still fails in the same way. The result need not be the smallest.
import type { Subject } from "../subject/model.js";
import type { Program, Step } from "../program.js";
import { changedTogether, fewerSteps } from "./steps.js";
import { simplerArguments, substitutions, weightOf } from "./values.js";

const MOST_TRIES = 4000;

/** `fails` runs a program, and gives the part of it up to the failure. */
export async function shrink<Failed extends { program: Program }>(
  subject: Subject,
  start: Failed,
  fails: (program: Program) => Promise<Failed | undefined>,
  isOutOfTime: () => boolean,
): Promise<Failed> {
  let best = start;
  const tried = new Set<string>();
  const isSmaller = (steps: Step[]): boolean =>
    (steps.length - best.program.steps.length || weightOf(steps, subject) - weightOf(best.program.steps, subject)) < 0;

  const improves = async (pass: (steps: Step[], subject: Subject) => Iterable<Step[]>): Promise<boolean> => {
    for (const steps of pass(best.program.steps, subject)) {
      if (tried.size >= MOST_TRIES || isOutOfTime()) break;
      const key = JSON.stringify(steps);
      if (steps.length === 0 || !isSmaller(steps) || tried.has(key)) continue;
      tried.add(key);
      const failed = await fails({ ...best.program, steps });
      if (!failed) continue;
      best = failed;
      return true;
    }
    return false;
  };

  for (let changed = true; changed;) {
    changed = false;
    for (const pass of [fewerSteps, substitutions, simplerArguments]) while (await improves(pass)) changed = true;
    changed ||= await improves(changedTogether);
  }
  return best;
}
