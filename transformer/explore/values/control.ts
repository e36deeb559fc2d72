// What is handed in so that later steps can control it: an async function that waits for its answers, and a signal.
import { type Manual, type Signal, UNDEFINED, type Value, code } from "../program/program.js";
import type { Shape, Slot, Subject } from "../subject/model.js";
import type { Drawing } from "./drawing.js";
import type { Kind } from "./kind.js";

const IDLE_SIGNAL = "new AbortController().signal";
const NO_WORK = `async () => ${UNDEFINED.text}`;

const optionsOf = (shape: Shape): Shape[] => (shape.kind === "union" ? shape.options : [shape]);
const givesPromise = (shape: Shape): boolean =>
  shape.kind === "function" && optionsOf(shape.returns).some(({ kind }) => kind === "promise");
const isSignal = (value: Value): boolean =>
  typeof value === "object" && value.kind === "code" && value.text === IDLE_SIGNAL;

/** A drawn value as one that the schedule controls, if it can be. */
function controlled(drawing: Drawing, { name, shape }: Slot, value: Value | undefined): Value | undefined {
  if (typeof value !== "object" || value.kind === "manual") return value;
  if (isSignal(value)) return { kind: "signal", id: drawing.nextId++ };
  const options = optionsOf(shape);
  const isFunction =
    value.kind === "function" ||
    (value.kind === "code" && /^(async |\(.*?\) =>)/.test(value.text)) ||
    (value.kind === "result" && options.length === 1);
  if (
    !isFunction ||
    !options.some(givesPromise) ||
    options.some((each) => each.kind === "function" && !givesPromise(each))
  )
    return value;
  if (drawing.limits.wide && drawing.random.chance(0.05)) return code('() => { throw new Error("a"); }', value);
  return { kind: "manual", id: drawing.nextId++, name, work: value };
}

/** Makes a run hand in what its schedule can control, and favour the small numbers that fill a limiter. */
export function drawForSchedule(drawing: Drawing): void {
  const { drawSlot, habits, random } = drawing;
  drawing.drawSlot = (slot, place) => controlled(drawing, slot, drawSlot(slot, place));
  if (random.chance(0.7)) Object.assign(habits, { range: 3, hundredsRate: 0, literalRate: 0 });
}

/** The methods that a shape declares to be async. */
export function asyncMethodsOf(shape: Shape | undefined): string[] {
  const object = shape?.kind === "made" ? shape.stub : shape;
  return object?.kind === "object"
    ? object.fields.flatMap((field) => (givesPromise(field.shape) ? field.name : []))
    : [];
}

/** Whether anything that a subject takes could be slow, fail or abort. */
export function takesControls({ callables }: Subject): boolean {
  const shapes = new Set(callables.flatMap(({ parameters }) => parameters.map(({ shape, guess }) => guess ?? shape)));
  for (const shape of shapes) {
    if (givesPromise(shape) || (shape.kind === "choice" && shape.values.some(isSignal))) return true;
    if (shape.kind === "made" && shape.stub) shapes.add(shape.stub);
    if (shape.kind === "function") shapes.add(shape.returns);
    if ("item" in shape) shapes.add(shape.item);
    if (shape.kind === "object") for (const field of shape.fields) shapes.add(field.shape);
    for (const option of optionsOf(shape)) shapes.add(option);
  }
  return false;
}

/** The same value with nothing to control: it answers at once, or never aborts. */
export function uncontrolled(value: Value): Value {
  if (typeof value !== "object") return value;
  return value.kind === "manual" ? value.work : value.kind === "signal" ? code(IDLE_SIGNAL) : value;
}

export const manualKind: Kind<Manual> = {
  *simpler(value, inner) {
    yield value.work;
    for (const work of inner(value.work)) yield { ...value, work };
  },
  weigh: ({ work }, inner) => 1 + inner(work),
  build: (value, scope, inner) => scope.manual(value, inner(value.work, scope) as Function),
  print({ id, name, work }, names, inner) {
    const text = inner(work);
    return names.control(id, name || "task", `${names.helper("manual")}(${text === NO_WORK ? "" : text})`);
  },
};

export const signalKind: Kind<Signal> = {
  simpler: (value) => [uncontrolled(value)],
  weigh: () => 2,
  build: ({ id }, scope) => scope.signal(id),
  print: ({ id }, names) => `${names.control(id, "controller", `new ${names.global("AbortController")}()`)}.signal`,
};
