// Programs with plainer arguments. Each value stays within its type, and within what the search could have drawn.
import { type Step, UNDEFINED, type Value, leavesOf, mapArguments } from "../../program/program.js";
import type { Subject } from "../../subject/model.js";
import { withOneSimpler } from "../../values/kind.js";
import { simpler } from "../../values/values.js";
import { plainerAnswers } from "./schedules.js";

/** For a constructor, 0 is seldom legal. */
const leastFor = (step: Step, { callables }: Subject): number =>
  step.kind === "call" && callables[step.callable]!.makes ? 1 : 0;

function* simplerSteps(step: Step, subject: Subject): Iterable<Step> {
  if (step.kind === "answer") yield* plainerAnswers(step);
  if (step.kind === "wait" && step.untilTimer) yield { ...step, untilTimer: undefined };
  if (step.kind === "wait") for (const ms of simpler(step.ms)) yield { ...step, ms: ms as number };
  if (step.kind === "make") for (const choice of [0, 1, 2, 3, 4, 5]) yield { ...step, choice };
  if (step.kind === "value") for (const value of simpler(step.value)) yield { ...step, value };
  if (step.kind !== "call") return;
  const { args } = step;
  const { parameters, makes } = subject.callables[step.callable]!;
  for (const callable of makes?.makers ?? []) {
    const { form, name: member, parameters: needed } = subject.callables[callable]!;
    if (form === "new" && needed.every(({ optional }) => optional)) yield { ...step, member, callable, args: [] };
  }
  for (let index = args.length - 1; index >= 0; index--) {
    const { optional, rest } = parameters[Math.min(index, parameters.length - 1)]!;
    if (rest || (optional && index === args.length - 1)) yield { ...step, args: args.toSpliced(index, 1) };
    else if (optional) yield { ...step, args: args.with(index, UNDEFINED) };
  }
  const least = leastFor(step, subject);
  for (const changed of withOneSimpler(args, (value) => simpler(value, least))) yield { ...step, args: changed };
}

export function* simplerArguments(steps: Step[], subject: Subject): Iterable<Step[]> {
  for (const [index, step] of steps.entries())
    for (const changed of simplerSteps(step, subject)) yield steps.with(index, changed);
}

/** One value in place of another wherever it stands, since a key must change in every call at once. */
export function* substitutions(steps: Step[], subject: Subject): Iterable<Step[]> {
  const textOf = (value: Value): string => JSON.stringify(value);
  for (const [text, from] of new Map(steps.flatMap(leavesOf).map((leaf) => [textOf(leaf), leaf]))) {
    const isSame = (value: Value): boolean => value === from || (typeof value === "object" && textOf(value) === text);
    for (const to of typeof from === "number" ? new Set([...simpler(from), 4, 5, 6]) : simpler(from)) {
      const allows = (step: Step): boolean => typeof to !== "number" || to >= leastFor(step, subject);
      yield steps.map((step) => (allows(step) ? mapArguments(step, (value) => (isSame(value) ? to : value)) : step));
    }
  }
}
