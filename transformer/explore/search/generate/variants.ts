// A state that trips one member may trip others, which the search would reach late, since that one fails first.
import { type Program, type Value, leavesOf } from "../../program/program.js";
import type { Shape, Slot } from "../../subject/model.js";
import type { Knowledge } from "./knowledge.js";

/** The program with each other member in its last call, where the arguments that are there will do for it. */
export function withOtherLastCall(knowledge: Knowledge, program: Program): Program[] {
  const { members, supplies, runner } = knowledge;
  const { subject } = runner;
  const last = program.steps.at(-1);
  if (last?.kind !== "call" || !last.on || !subject.callables[last.callable]!.own) return [];
  const given = subject.callables[last.callable]!.parameters;
  const fits = ({ shape, guess }: Slot, at: number): boolean =>
    at < last.args.length && !given[at]?.rest && shape === given[at]?.shape && guess === given[at].guess;

  return members.flatMap(({ index, callable }) => {
    const { name: member, holder, parameters } = callable;
    if (member === last.member || holder !== undefined) return [];
    const needed = parameters.filter(({ optional }) => !optional);
    // Where a parameter has a maker, only that says what is legal.
    if (needed.some(({ aims = [], typeName = "" }) => [...aims, typeName].some((name) => supplies.makers.has(name))))
      return [];
    // `removeAll([1])` may fail because `remove(1)` does, and `entries()` because `get` does for one of the keys.
    const isCallee = needed.length === 1 && subject.members.get(last.member)?.calls.includes(member);
    const items = isCallee
      ? [...new Set(program.steps.flatMap(leavesOf))].filter((leaf) =>
          takes(needed[0]!.guess ?? needed[0]!.shape, leaf),
        )
      : [];
    const lists = needed.every(fits) ? [last.args.slice(0, needed.length)] : items.map((item) => [item]);
    return lists.map((args) => ({
      ...program,
      steps: program.steps.with(-1, { ...last, member, callable: index, args }),
    }));
  });
}

function takes(shape: Shape, value: Value): boolean {
  if (shape.kind === "union") return shape.options.some((option) => takes(option, value));
  return typeof value !== "object" && (shape.kind === "any" || shape.kind === typeof value);
}
