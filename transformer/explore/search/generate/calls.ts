// Which call to make next, and with what.
import { type CallStep, LONGEST_DELAY, type Result, type Value, isResult } from "../../program/program.js";
import type { Shape, Slot } from "../../subject/model.js";
import { type Drawing, type Place, ROOM, named } from "../../values/drawing.js";
import { drawArguments } from "../../values/list.js";
import type { Random } from "../../values/random.js";
import { addToPool } from "../../values/result.js";
import { isInternal } from "../../values/union.js";
import { FIRST_TRIES, type Target, difficultyOf, weightOf } from "./learning.js";

/**
 * The members to choose from for a while, each as many times as it is to be likely. With only some of them, and in
 * uneven shares, a run fills an object or drains it, where all of them together would keep it small.
 */
export function drawMix(random: Random, members: Target[], guilty: ReadonlySet<string>, neglected: Target[]): Target[] {
  const share = random.pick([0.3, 0.6, 1]);
  // A member that is known to fail would end most runs early, and so hide the bugs of others.
  const allowed = random.chance(0.5) ? members.filter(({ callable }) => !guilty.has(callable.name)) : members;
  // A large class has so many readers that together they would crowd out its writers.
  const readers = allowed.filter((member) => weightOf(member) === 1).length;
  const readerShare = Math.min(share, random.pick([1, 3, 12]) / readers);
  const mix: Target[] = [];
  for (const member of allowed) {
    const weight = weightOf(member);
    if (!random.chance(weight === 1 ? readerShare : share)) continue;
    for (let times = weight * random.pick([1, 1, 2, 4]); times > 0; times--) mix.push(member);
  }
  const favoured = neglected.length > 0 ? random.pick(neglected) : undefined;
  if (favoured && members.includes(favoured)) mix.push(...Array<Target>(1 + (mix.length >> 1)).fill(favoured));
  return mix.length > 0 ? mix : members;
}

/** Leaves out an overload that takes a node where another takes plain values. */
export function withoutInternalOverloads(members: Target[]): Target[] {
  const needsNode = ({ callable }: Target): boolean =>
    callable.parameters.some(({ shape, optional }) => !optional && isInternal(shape));
  const takesValues = (other: Target): boolean => !needsNode(other) && other.callable.parameters.length > 0;
  return members.filter(
    (member) =>
      !needsNode(member) ||
      !members.some((other) => other.callable.name === member.callable.name && takesValues(other)),
  );
}

/** Gives the call and its difficulty. The steps that it needs first are left in the drawing's `prerequisites`. */
export function drawCall(
  drawing: Drawing,
  target: Target,
  on: Result | undefined,
  shared: ReadonlySet<Shape>,
): [CallStep | undefined, number] {
  const { random } = drawing;
  const { callable, slots, accepted, index } = target;
  const member = callable.name;
  if (slots.length === 0) return [{ id: drawing.nextId++, kind: "call", member, callable: index, on, args: [] }, 0];
  drawing.room = ROOM;
  drawing.lengths = [];
  const difficulty = random.chance(0.6) ? difficultyOf(target) : 0;
  const place: Place = {
    name: "",
    member,
    own: true,
    literals: undefined,
    constraint: undefined,
    making: !!callable.makes,
    difficulty: Math.min(difficulty, 1),
    depth: 0,
    takesBack: target.tries >= FIRST_TRIES && !target.takesNewValues,
    taken: on ? [drawing.supplies.peek(on)] : [],
  };
  // Only one parameter gets a fraction or a negative number, so a call that is accepted has needed it.
  const odd = difficulty > 1 ? random.pick(slots) : undefined;
  const draw = (slot: Slot): Value | undefined =>
    on && shared.has(slot.shape)
      ? drawShared(drawing, slot, place)
      : drawing.drawSlot(slot, slot === odd ? { ...place, difficulty } : place);
  const repeats = accepted.length > 0 && random.chance(0.4);
  const args = repeats ? random.pick(accepted) : drawArguments(drawing, slots, place, draw);
  return [args && { id: drawing.nextId++, kind: "call", member, callable: index, on, args }, repeats ? 2 : difficulty];
}

/** The shapes of objects and functions that several members take, as `on` and `off` take a listener. */
export function sharedShapes(members: Target[]): Set<Shape> {
  const takers = new Map<Shape, Set<string>>();
  for (const { callable } of members)
    for (const { shape } of callable.parameters)
      if (shape.kind === "object" || shape.kind === "function" || (shape.kind === "made" && shape.stub))
        takers.set(shape, new Set(takers.get(shape)).add(callable.name));
  return new Set([...takers].flatMap(([shape, names]) => (names.size > 1 ? [shape] : [])));
}

/** No member gets one plain object twice, since it may rightly keep the object and change it. */
function drawShared(drawing: Drawing, slot: Slot, place: Place): Value | undefined {
  const { shape, name } = slot;
  const earlier = drawing.pool
    .get(shape)
    ?.filter(({ takenBy }) => takenBy && (shape.kind === "function" || !takenBy.includes(place.member)));
  if (earlier?.length && drawing.random.chance(0.6)) {
    const { result, takenBy } = drawing.random.pick(earlier);
    takenBy!.push(place.member);
    return result;
  }
  const value = drawing.drawSlot(slot, place);
  if (typeof value !== "object" || isResult(value)) return value;
  const result = named(drawing, value, name);
  addToPool(drawing, shape, { result, value, issued: false, takenBy: [place.member] });
  return result;
}

/** A time to let pass: a short one, or one near a number that the run or the source has used. */
export function drawWait({ random, numbers, subject, habits }: Drawing): number {
  const known = [...numbers.slice(0, 8), ...subject.literals.numbers].filter(
    (each) => Number.isInteger(each) && each > 0 && each < 1e10,
  );
  const base = known.length > 0 && random.chance(0.6) ? random.pick(known) : random.below(habits.range + 1);
  return Math.min(base * random.pick([1, 1, 1, 1000]) + random.pick([0, 0, 1]), LONGEST_DELAY);
}

/** Mostly the first instance. Where members return new ones, as those of an immutable class do, often the newest. */
export function drawReceiver(drawing: Drawing): Result {
  const { pool, subject, random, habits } = drawing;
  const instances = pool.get(subject.instance!)!;
  const { result } =
    instances.length > 1 && random.chance(0.3) ? random.pick(instances) : instances.at(habits.range === 8 ? -1 : 0)!;
  return (drawing.receiver = result);
}
