// Arguments that only the user's code can make. The steps that make one go into the run's prerequisites.
import type { Made, Shape, Slot } from "../subject/model.js";
import { type Result, type Step, type Value, resultOf } from "../program.js";
import { pooled } from "./pool.js";
import { type Place, type Run, lacks } from "./run.js";

type DrawArguments = (run: Run, slots: Slot[], place: Place) => Value[] | undefined;

export function drawInstance(run: Run, shape: Made, place: Place, drawArguments: DrawArguments): Value | undefined {
  const { random, subject } = run;
  const isSubject = shape === subject.instance;
  if (isSubject && run.merges-- <= 0) return lacks(run, "unissued", shape.name);
  const isIssued = subject.callables.some(({ own, offers }) => own && offers.some((offer) => offer.shape === shape));
  const canMake = run.makers.has(shape.name) || (shape.makers.length > 0 && !(shape.linked && isIssued));
  const earlier = !canMake || (!shape.linked && random.chance(0.5)) ? pooled(run, shape, place, false) : undefined;
  if (earlier || !canMake) return earlier ?? lacks(run, isIssued ? "unissued" : "unmakeable", shape.name);

  const instance = makeInstance(run, shape, place, drawArguments);
  if (instance === undefined) return undefined;
  place.taken.push(instance.step);
  // A few calls give it some state.
  const members = shape.members.filter((index) => !run.request.without.includes(subject.callables[index]!.name));
  const isUsed = members.length > 0 && !shape.linked && place.depth < 3;
  for (let left = isUsed ? random.pick([0, 0, 1, 2, 4]) : 0; left > 0; left--) {
    const callable = random.pick(members);
    const { name: member, parameters } = subject.callables[callable]!;
    const args = drawArguments(run, parameters, { ...place, member, depth: 2, making: false, literals: undefined });
    if (args) run.prerequisites.push({ step: { id: run.nextId++, kind: "call", callable, on: instance, args } });
  }
  return instance;
}

function makeInstance(run: Run, shape: Made, place: Place, drawArguments: DrawArguments): Result | undefined {
  if (run.makers.has(shape.name)) return callMaker(run, shape.name, shape);
  const callable = run.random.pick(shape.makers);
  const { name: member, parameters } = run.subject.callables[callable]!;
  const args = drawArguments(run, parameters, { ...place, member, making: true, difficulty: run.random.below(2) });
  return args && prepare(run, { id: run.nextId++, kind: "call", callable, args }, shape);
}

export function callMaker(run: Run, name: string, shape: Shape | undefined): Result {
  return prepare(run, { id: run.nextId++, kind: "make", name }, shape);
}

function prepare(run: Run, step: Step, makes: Shape | undefined): Result {
  run.prerequisites.push({ step, makes });
  return resultOf(step.id);
}
