// Values of classes and interfaces. The steps that make one go into the prerequisites of the call that takes it.
import type { Result, Value } from "../program/program.js";
import type { Made, Shape, Slot } from "../subject/model.js";
import { type Attempts, type Drawing, type Place, type Pooled, SHALLOW, named, prepare } from "./drawing.js";
import { drawArguments } from "./list.js";
import { type ObjectShape, drawObject } from "./object.js";
import { takeOne } from "./result.js";

/** After this many tries that all came to nothing, the project's implementations give way to a stub ever more often. */
const PATIENCE = 4;

export function callMaker(drawing: Drawing, name: string, shape: Shape | undefined): Result {
  const { receiver: subject, random } = drawing;
  return prepare(drawing, { id: drawing.nextId++, kind: "make", name, subject, choice: random.below(1 << 16) }, shape);
}

export function attemptsAt({ attempts }: Drawing, shape: Made): Attempts {
  return attempts.get(shape) ?? attempts.set(shape, { asked: 0, given: 0 }).get(shape)!;
}

/** In this order: from a maker, an object that the subject holds or gave out, from the project's own code, a stub. */
export function drawInstance(drawing: Drawing, shape: Made, place: Place): Value | undefined {
  const { random, subject, supplies } = drawing;
  if (shape === subject.instance && drawing.merges-- <= 0) return undefined;
  const attempts = attemptsAt(drawing, shape);
  const hasMaker = supplies.makers.has(shape.name);
  const isIssued = subject.callables.some(({ own, offers }) => own && offers.some((offer) => offer.shape === shape));
  // A node from outside would break the list that it is passed to.
  const isOnlyIssued = !!shape.linked && isIssued;

  const pooled = drawing.pool.get(shape) ?? [];
  const held = heldBy(drawing, shape);
  const known = [...pooled, ...held];
  const isAbstract = !!shape.stub || shape.stubMaker !== undefined;
  const hasOwn = isAbstract && known.some(({ issued }) => issued);
  const prefersKnown = !hasMaker && (isOnlyIssued || (hasOwn && place.difficulty === 0));
  const reuse = (): Value | undefined => {
    const result = takeOne(drawing, known, place);
    // What the subject holds may be gone from there after the call, so it gets a name.
    return result && held.some((each) => each.result === result) ? named(drawing, result, shape.name) : result;
  };

  const value =
    (prefersKnown || (!shape.linked && random.chance(0.5)) ? reuse() : undefined) ??
    (hasMaker || !isOnlyIssued ? drawNew(drawing, shape, place, attempts) : undefined) ??
    reuse();
  attempts.wanted ||= place.own;
  attempts.stoodIn ||= known.length > 0;
  if (value !== undefined) return value;
  // What its constructor lacks says more than its own name.
  const lack = (shape.makers.length > 0 || shape.stub) && !isOnlyIssued ? drawing.lacking : undefined;
  attempts.lack = drawing.lacking = lack ?? { type: shape.name, cause: shape.cause, unissued: isIssued };
  return undefined;
}

/** The objects of a shape that the object under test has in its public fields. */
function heldBy({ subject, receiver, supplies, pool }: Drawing, shape: Made): Pooled[] {
  return subject.holdings.flatMap(({ path, shape: held }) => {
    if (held !== shape || !receiver) return [];
    const result = { ...receiver, path: [...receiver.path, ...path] };
    const value = supplies.read(result);
    const isNew = typeof value === "object" && value && !pool.get(shape)?.some((each) => each.value === value);
    return isNew ? { result, value, issued: true } : [];
  });
}

function drawNew(drawing: Drawing, shape: Made, place: Place, attempts: Attempts): Value | undefined {
  const { random, supplies, subject } = drawing;
  if (supplies.makers.has(shape.name)) return used(drawing, shape, callMaker(drawing, shape.name, shape), place);
  const hasStub = !!shape.stub || shape.stubMaker !== undefined;
  const isHopeless = hasStub && attempts.given === 0 && random.chance(Math.min(0.95, 1 - PATIENCE / attempts.asked));
  const needsChecks = hasStub && shape.lacksChecks && random.chance(0.5);
  if (shape.makers.length > 0 && !isHopeless && !needsChecks && !(hasStub && place.depth > SHALLOW)) {
    attempts.asked++;
    // A factory may take a whole saved state, which is seldom legal and long to print.
    const constructors = shape.makers.filter((index) => subject.callables[index]!.form === "new");
    const makers = constructors.length > 0 && random.chance(0.6) ? constructors : shape.makers;
    const instance = construct(drawing, random.pick(makers), shape, place);
    if (instance) return used(drawing, shape, instance, place);
    if (attempts.given > 0) return undefined;
  }
  const stub =
    shape.stubMaker === undefined
      ? shape.stub && drawObject(drawing, shape.stub as ObjectShape, place, shape)
      : construct(drawing, shape.stubMaker, undefined, place);
  attempts.stoodIn ||= !!stub;
  return stub;
}

function construct(drawing: Drawing, callable: number, makes: Made | undefined, outer: Place): Result | undefined {
  const { prerequisites, subject, random } = drawing;
  const { name: member, parameters, abstract } = subject.callables[callable]!;
  const before = prerequisites.length;
  const place = { ...within(outer, member), depth: outer.depth + 1, making: true, difficulty: random.below(2) };
  const draw = (slot: Slot): Value | undefined =>
    drawing.drawSlot(slot, { ...place, completesClass: abstract && slot === parameters[0] });
  const args = drawArguments(drawing, parameters, place, draw);
  if (args) return prepare(drawing, { id: drawing.nextId++, kind: "call", member, callable, args }, makes);
  prerequisites.length = before;
  return undefined;
}

/** Gives a new object some state, through a few calls. */
function used(drawing: Drawing, shape: Made, on: Result, outer: Place): Result {
  const { random, subject, limits } = drawing;
  const members = shape.members.filter((index) => !limits.without.includes(subject.callables[index]!.name));
  const isUsed = members.length > 0 && !shape.linked && outer.depth < 2;
  for (let left = isUsed ? random.pick([0, 0, 1, 2, 4]) : 0; left > 0; left--) {
    const callable = random.pick(members);
    const { name: member, parameters } = subject.callables[callable]!;
    const args = drawArguments(drawing, parameters, { ...within(outer, member), depth: 2, making: false });
    if (args) prepare(drawing, { id: drawing.nextId++, kind: "call", member, callable, on, args });
  }
  return on;
}

/** The place of an argument of a call that only prepares another. */
const within = (place: Place, member: string): Place => ({
  ...place,
  member,
  own: false,
  literals: undefined,
  constraint: undefined,
});
