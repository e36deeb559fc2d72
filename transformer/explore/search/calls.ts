// Which call to make next, and with what.
import type { Shape, Slot } from "../subject/model.js";
import { type CallStep, type Result, type Value, resultOf } from "../program.js";
import { FIRST_TRIES, type Learnt, difficultyOf, weightOf } from "./learning.js";
import { type Place, type Run, addToPool } from "./run.js";
import { isInternal } from "./unions.js";
import { drawArguments, drawSlot } from "./values.js";

/**
 * The members of one run, each as many times as it is to be likely. With only some of them, and in uneven shares, a
 * run fills an object or drains it, where all of them together would keep it small.
 */
export function drawMenu({ random }: Run, members: Learnt[], guilty: ReadonlySet<string>): Learnt[] {
  const share = random.pick([0.3, 0.6, 1]);
  // A member that is known to fail would end most runs early.
  const allowed = random.chance(0.5) ? members.filter(({ callable }) => !guilty.has(callable.name)) : members;
  // A large class has so many readers that together they would crowd out its writers.
  const readers = allowed.filter((member) => weightOf(member) === 1).length;
  const readerShare = Math.min(share, random.pick([1, 3, 12]) / readers);
  const menu: Learnt[] = [];
  for (const member of allowed) {
    const weight = weightOf(member);
    if (!random.chance(weight === 1 ? readerShare : share)) continue;
    for (let times = weight * random.pick([1, 1, 2, 4]); times > 0; times--) menu.push(member);
  }
  return menu.length > 0 ? menu : members;
}

/** Leaves out an overload that takes a node where another takes plain values. */
export function withoutInternalOverloads(members: Learnt[]): Learnt[] {
  const needsNode = ({ callable }: Learnt): boolean =>
    callable.parameters.some(({ shape, optional }) => !optional && isInternal(shape));
  const takesValues = (other: Learnt): boolean => !needsNode(other) && other.callable.parameters.length > 0;
  return members.filter(
    (member) =>
      !needsNode(member) ||
      !members.some((other) => other.callable.name === member.callable.name && takesValues(other)),
  );
}

/** The steps that the call needs first are left in the run's `prerequisites`. */
export function drawCall(
  run: Run,
  learnt: Learnt,
  on: Result | undefined,
  shared: ReadonlySet<Shape>,
): [CallStep | undefined, number] {
  const { random } = run;
  const { callable, slots, accepted } = learnt;
  const difficulty = random.chance(0.6) ? difficultyOf(learnt) : 0;
  const place: Place = {
    name: "",
    member: callable.name,
    literals: undefined,
    making: !!callable.makes,
    difficulty: Math.min(difficulty, 1),
    depth: 0,
    takesBack: learnt.tries >= FIRST_TRIES && !learnt.takesNewValues,
    taken: on ? [on.step] : [],
  };
  // Only one parameter gets a fraction or a negative number, so a call that is accepted has needed it.
  const odd = difficulty > 1 ? random.pick(slots) : undefined;
  const draw = (_: Run, slot: Slot): Value | undefined =>
    on && shared.has(slot.shape)
      ? drawShared(run, slot, place)
      : drawSlot(run, slot, slot === odd ? { ...place, difficulty } : place);
  const repeats = accepted.length > 0 && random.chance(0.4);
  const args = repeats ? random.pick(accepted) : drawArguments(run, slots, place, draw);
  return [args && { id: run.nextId++, kind: "call", callable: learnt.index, on, args }, repeats ? 2 : difficulty];
}

/** The shapes of objects and functions that several members take, as `on` and `off` take a listener. */
export function sharedShapes(members: Learnt[]): Set<Shape> {
  const takers = new Map<Shape, Set<string>>();
  for (const { callable } of members)
    for (const { shape } of callable.parameters)
      if (shape.kind === "object" || shape.kind === "function")
        takers.set(shape, new Set(takers.get(shape)).add(callable.name));
  return new Set([...takers].flatMap(([shape, names]) => (names.size > 1 ? [shape] : [])));
}

/** No member gets one plain object twice, since it may rightly keep the object and change it. */
function drawShared(run: Run, slot: Slot, place: Place): Value | undefined {
  const { shape, name } = slot;
  const earlier = run.pool
    .get(shape)
    ?.filter(({ takenBy }) => takenBy && (shape.kind === "function" || !takenBy.includes(place.member)));
  if (earlier?.length && run.random.chance(0.6)) {
    const { result, takenBy } = run.random.pick(earlier);
    takenBy!.push(place.member);
    return result;
  }
  const value = drawSlot(run, slot, place);
  if (typeof value !== "object" || value.kind === "result") return value;
  const id = run.nextId++;
  run.prerequisites.push({ step: { id, kind: "value", value, name } });
  addToPool(run, shape, { result: resultOf(id), value, issued: false, takenBy: [place.member] });
  return resultOf(id);
}

/** A time to let pass: a short one, or one near a number that the run or the source has used. */
export function drawWait({ random, numbers, subject, range }: Run): number {
  const known = [...numbers.slice(0, 8), ...subject.literals.numbers].filter(
    (each) => Number.isInteger(each) && each > 0 && each < 1e10,
  );
  const base = known.length > 0 && random.chance(0.6) ? random.pick(known) : random.below(range + 1);
  return base * random.pick([1, 1, 1, 1000]) + random.pick([0, 0, 1]);
}
