// A state that trips one member may trip others, which the search would reach late, since that one fails first.
import type { Shape, Slot } from "../subject/model.js";
import { type Program, type Value, leavesOf } from "../program.js";
import type { Knowledge } from "./knowledge.js";

/** The program with each other member in its last call, where the arguments that are there will do for it. */
export function withOtherLastCall({ members, runner: { subject } }: Knowledge, program: Program): Program[] {
  const last = program.steps.at(-1);
  if (last?.kind !== "call" || !last.on) return [];
  const { parameters: given, name } = subject.callables[last.callable]!;
  const fits = ({ shape, guess }: Slot, at: number): boolean =>
    at < last.args.length && !given[at]?.rest && shape === given[at]?.shape && guess === given[at].guess;

  return members.flatMap(({ index, callable }) => {
    if (callable.name === name || callable.holder !== undefined) return [];
    const needed = callable.parameters.filter(({ optional }) => !optional);
    // `removeAll([1])` may fail because `remove(1)` does.
    const isCallee = needed.length === 1 && subject.members.get(name)?.calls.includes(callable.name);
    const items = isCallee ? leavesOf(last).filter((leaf) => takes(needed[0]!.guess ?? needed[0]!.shape, leaf)) : [];
    const lists = needed.every(fits) ? [last.args.slice(0, needed.length)] : items.map((item) => [item]);
    return lists.map((args) => ({ ...program, steps: program.steps.with(-1, { ...last, callable: index, args }) }));
  });
}

function takes(shape: Shape, value: Value): boolean {
  if (shape.kind === "union") return shape.options.some((option) => takes(option, value));
  return typeof value !== "object" && (shape.kind === "any" || shape.kind === typeof value);
}
