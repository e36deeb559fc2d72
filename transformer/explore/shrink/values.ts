// Programs with plainer arguments. Each value stays within its type, and within what the search could have drawn.
import type { Subject } from "../subject/model.js";
import { type Step, UNDEFINED, type Value, leavesOf, mapLeaves, partsOfValue, valuesOf } from "../program.js";

/** It falls with every simplification, so that shrinking ends. */
export function weightOf(steps: Step[], { callables }: Subject): number {
  const weigh = (value: Value): number => {
    if (typeof value === "number")
      return 2 + Math.log1p(Math.abs(value)) + (Number.isInteger(value) && value >= 0 ? 0 : 5);
    if (typeof value === "string") return 2 + value.length + Math.abs((value.codePointAt(0) ?? 97) - 97) / 1000;
    if (typeof value === "boolean") return 2 + Number(value);
    if ("simpler" in value && value.simpler !== undefined)
      return (value.kind === "result" ? 3 : 1) + weigh(value.simpler);
    return partsOfValue(value).reduce<number>((sum, part) => sum + weigh(part), 1);
  };
  const ofStep = (step: Step): number =>
    step.kind === "wait" ? weigh(step.ms) : valuesOf(step).reduce<number>((sum, value) => sum + weigh(value), 0);
  const isFactory = (step: Step): boolean =>
    step.kind === "call" && !!callables[step.callable]!.makes && callables[step.callable]!.form !== "new";
  return steps.reduce((sum, step) => sum + ofStep(step) + Number(isFactory(step)), 0);
}

function* simpler(value: Value, least: number): Iterable<Value> {
  if (typeof value === "number") {
    const whole = Math.floor(Math.abs(value));
    const smaller = [0, 1, 2, 3, Math.floor(whole / 2), Math.floor(whole * 0.9), whole - 1, whole];
    yield* new Set(smaller.filter((each) => each >= least && each !== value && (each <= whole || value !== whole)));
    if (value < -1) yield -1;
  } else if (typeof value === "string") {
    const letters = Array.from(value);
    yield* ["a", "b", "c"].filter((each) => each !== value);
    if (letters.length > 3) yield letters.slice(0, letters.length / 2).join("");
    for (let index = 0; letters.length > 1 && index < Math.min(letters.length, 12); index++)
      yield letters.toSpliced(index, 1).join("");
  } else if (typeof value === "boolean") {
    if (value) yield false;
  } else if (value.kind === "list") {
    const { items, form } = value;
    if (form !== "tuple" && form !== "promise") for (const fewer of shorter(items)) yield { ...value, items: fewer };
    for (const changed of withOneSimpler(items, least)) yield { ...value, items: changed };
  } else if (value.kind === "object") {
    const { fields } = value;
    for (const [index, [, , optional]] of fields.entries())
      if (optional) yield { ...value, fields: fields.toSpliced(index, 1) };
    for (const [index, [name, field, optional]] of fields.entries())
      for (const changed of simpler(field, least))
        yield { ...value, fields: fields.with(index, [name, changed, optional]) };
  } else if (value.kind === "function")
    for (const returns of simpler(value.returns, least)) yield { ...value, returns };
  // A number that the subject gave may have changed as steps were dropped.
  else if (value.kind === "result" && typeof value.simpler === "number") yield* new Set([value.simpler, 0, 1, 2, 3, 4]);
  else if ("simpler" in value && value.simpler !== undefined) yield value.simpler;
}

function* shorter(items: Value[]): Iterable<Value[]> {
  if (items.length > 1) yield [];
  if (items.length > 3) yield* [items.slice(0, items.length / 2), items.slice(items.length / 2)];
  for (const index of items.keys()) yield items.toSpliced(index, 1);
}

function* withOneSimpler(values: Value[], least: number): Iterable<Value[]> {
  for (const [index, value] of values.entries())
    for (const changed of simpler(value, least)) yield values.with(index, changed);
}

const leastFor = (step: Step, { callables }: Subject): number =>
  step.kind === "call" && callables[step.callable]!.makes ? 1 : 0;

function* simplerSteps(step: Step, subject: Subject): Iterable<Step> {
  if (step.kind === "wait") for (const ms of simpler(step.ms, 0)) yield { ...step, ms: ms as number };
  if (step.kind === "value") for (const value of simpler(step.value, 0)) yield { ...step, value };
  if (step.kind !== "call") return;
  const { args } = step;
  const { parameters, makes } = subject.callables[step.callable]!;
  for (const callable of makes?.makers ?? []) {
    const { form, parameters: needed } = subject.callables[callable]!;
    if (form === "new" && needed.every(({ optional }) => optional)) yield { ...step, callable, args: [] };
  }
  for (let index = args.length - 1; index >= 0; index--) {
    const { optional, rest } = parameters[Math.min(index, parameters.length - 1)]!;
    if (rest || (optional && index === args.length - 1)) yield { ...step, args: args.toSpliced(index, 1) };
    else if (optional) yield { ...step, args: args.with(index, UNDEFINED) };
  }
  for (const changed of withOneSimpler(args, leastFor(step, subject))) yield { ...step, args: changed };
}

export function* simplerArguments(steps: Step[], subject: Subject): Iterable<Step[]> {
  for (const [index, step] of steps.entries())
    for (const changed of simplerSteps(step, subject)) yield steps.with(index, changed);
}

/** One value in place of another wherever it stands, since a key must change in every call at once. */
export function* substitutions(steps: Step[], subject: Subject): Iterable<Step[]> {
  const textOf = (value: Value): string => JSON.stringify(value);
  for (const [text, from] of new Map(steps.flatMap(leavesOf).map((leaf) => [textOf(leaf), leaf])))
    for (const to of typeof from === "number" ? new Set([...simpler(from, 0), 4, 5, 6]) : simpler(from, 0)) {
      const allows = (step: Step): boolean => typeof to !== "number" || to >= leastFor(step, subject);
      yield steps.map((step) => (allows(step) ? mapLeaves(step, (leaf) => (textOf(leaf) === text ? to : leaf)) : step));
    }
}
