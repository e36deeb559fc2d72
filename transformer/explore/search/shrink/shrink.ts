// Makes a failing program smaller, for as long as it still fails in the same way. The result need not be the smallest.
import type { Program, Step } from "../../program/program.js";
import type { Subject } from "../../subject/model.js";
import { compare } from "./order.js";
import { plainerSchedules } from "./schedules.js";
import { changedTogether, fewerSteps } from "./steps.js";
import { simplerArguments, substitutions } from "./values.js";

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
  const improves = async (programs: Iterable<Program>): Promise<boolean> => {
    for (const program of programs) {
      if (tried.size >= MOST_TRIES || isOutOfTime()) break;
      if (program.steps.length === 0 || compare(subject, program, best.program) >= 0) continue;
      if (tried.size === tried.add(JSON.stringify(program)).size) continue;
      const failed = await fails(program);
      if (!failed) continue;
      best = failed;
      return true;
    }
    return false;
  };
  function* through(pass: (steps: Step[], subject: Subject) => Iterable<Step[]>): Iterable<Program> {
    const { program } = best;
    for (const steps of pass(program.steps, subject)) yield { ...program, steps };
  }

  for (let changed = true; changed;) {
    changed = await improves([{ ...best.program, zone: undefined }, ...plainerSchedules(best.program)]);
    for (const pass of [fewerSteps, substitutions, simplerArguments])
      while (await improves(through(pass))) changed = true;
    changed ||= await improves(through(changedTogether));
  }
  return best;
}
