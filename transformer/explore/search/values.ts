// A value for a shape. Where one cannot be drawn the result is `undefined`, and the run's `obstacle` says why.
import type { Made, Shape, Slot } from "../model.js";
import { type Result, type Step, UNDEFINED, type Value, code, resultOf } from "../program.js";
import { NUMBER, isNullish } from "../shapes.js";
import { drawCallback } from "./callbacks.js";
import { drawFormatted, drawNumber, drawString } from "./primitives.js";
import type { Place, Run } from "./run.js";

/** Below this depth, collections are empty and what is optional is left out, which ends a recursive type. */
const SHALLOW = 4;
const DEEPEST = 9;
const IDENTIFIER = /^(id|handle|token|ticket)s?$|(Id|ID|_id)s?$/;

export function drawValue(run: Run, shape: Shape, place: Place): Value | undefined {
  const { random } = run;
  if (shape.name !== undefined && run.makers.has(shape.name) && shape.kind !== "made")
    return callMaker(run, shape.name, shape);
  if (place.depth > DEEPEST) return lacks(run, "unmakeable", shape.name ?? "a recursive type");
  const inside: Place = { ...place, depth: place.depth + 1 };
  switch (shape.kind) {
    case "any": {
      // A string among numbers would be a mixed type, so one is tried only where it may be an id.
      const id = place.difficulty > 0 || IDENTIFIER.test(place.name) ? issued(run, "string", place, 1) : undefined;
      return id ?? drawValue(run, NUMBER, place);
    }
    case "number":
      return issued(run, "number", place, 1) ?? drawNumber(run, place);
    case "string":
      return issued(run, "string", place, "a") ?? drawFormatted(run, place) ?? drawString(run, place);
    case "boolean":
      return random.chance(0.5);
    case "bigint": {
      const number = drawNumber(run, place);
      return code(`${Number.isSafeInteger(number) ? number : 1}n`, code("1n"));
    }
    case "symbol":
      return code(`Symbol.for("${random.pick(["a", "b", "c"])}")`);
    case "choice": {
      const value = random.pick(shape.values);
      return value === shape.values[0] ? value : { ...value, simpler: shape.values[0] };
    }
    case "template": {
      const parts = shape.parts.map((part) => (part.kind === "string" ? drawString(run, inside) : random.below(4)));
      return code(JSON.stringify(shape.texts.map((text, index) => text + (parts[index] ?? "")).join("")));
    }
    case "union":
      return drawOption(run, shape.options, place);
    case "list": {
      const items = several(run, place, () => drawValue(run, shape.item, inside));
      // Many functions ask for sorted input.
      if (items.every((item) => typeof item === "number") && random.chance(0.2)) items.sort((a, b) => a - b);
      return { kind: "list", form: shape.form, items };
    }
    case "map": {
      const pair = [shape.key, shape.item].map((part): Slot => ({ name: "", shape: part, optional: false }));
      return {
        kind: "list",
        form: "map",
        items: several(run, place, () => drawValue(run, { kind: "tuple", items: pair }, inside)),
      };
    }
    case "promise": {
      const item = drawValue(run, shape.item, inside);
      return item === undefined ? item : { kind: "list", form: "promise", items: [item] };
    }
    case "tuple": {
      const items = drawArguments(run, shape.items, inside);
      return items && { kind: "list", form: "tuple", items };
    }
    case "object":
      return (
        (place.takesBack && random.chance(0.6) ? pooled(run, shape, place, true) : undefined) ??
        drawObject(run, shape, inside)
      );
    case "function": {
      const callback = drawCallback(run, shape, place);
      const returns =
        callback === undefined ? drawValue(run, shape.returns, { ...inside, depth: SHALLOW - 1 }) : undefined;
      return returns === undefined ? callback : { kind: "function", returns };
    }
    case "made":
      return drawInstance(run, shape, inside);
  }
}

function lacks(run: Run, cause: "unmakeable" | "unissued", detail: string): undefined {
  run.obstacle = { cause, detail };
}

export function drawSlot(run: Run, slot: Slot, place: Place): Value | undefined {
  const { name, typeName, shape, literals = place.literals } = slot;
  if (typeName !== undefined && typeName !== shape.name && run.makers.has(typeName))
    return callMaker(run, typeName, undefined);
  return drawValue(run, slot.guess ?? shape, { ...place, name: name || place.name, literals });
}

/** The arguments of a call, or the items of a tuple. */
export function drawArguments(run: Run, slots: Slot[], place: Place, draw = drawSlot): Value[] | undefined {
  const values: Value[] = [];
  for (const slot of slots) {
    const isWanted = !slot.optional || (place.depth < SHALLOW && run.random.chance(run.optionalRate));
    const drawn = slot.rest
      ? several(run, place, () => drawSlot(run, slot, place))
      : [isWanted ? draw(run, slot, place) : undefined];
    if (drawn[0] === undefined && !slot.optional) return undefined;
    values.push(...drawn.map((value) => value ?? UNDEFINED));
  }
  while (values.at(-1) === UNDEFINED && slots[values.length - 1]?.optional) values.pop();
  return values;
}

function several({ random, range }: Run, { depth }: Place, draw: () => Value | undefined): Value[] {
  const most = depth >= SHALLOW ? 0 : depth > 1 ? 2 : random.chance(0.2) ? Math.min(range, 12) + 1 : 3;
  return Array.from({ length: random.below(most + 1) }, draw).filter((item) => item !== undefined);
}

function drawObject(run: Run, { fields, index }: Extract<Shape, { kind: "object" }>, place: Place): Value | undefined {
  const drawn: [string, Value, boolean][] = [];
  for (const field of fields) {
    if (field.optional && (place.depth >= SHALLOW || !run.random.chance(run.optionalRate))) continue;
    const value = drawSlot(run, field, place);
    if (value !== undefined) drawn.push([field.name, value, field.optional]);
    else if (!field.optional) return undefined;
  }
  for (const value of index ? several(run, place, () => drawValue(run, index.item, place)) : []) {
    const key = String(index!.key.kind === "number" ? run.random.below(run.range) : drawString(run, place));
    if (!drawn.some(([name]) => name === key) && !fields.some(({ name }) => name === key))
      drawn.push([key, value, true]);
  }
  return { kind: "object", fields: drawn };
}

export const isInternal = (shape: Shape): boolean =>
  (shape.kind === "made" && !!shape.internal) || (shape.kind === "list" && isInternal(shape.item));

function drawOption(run: Run, options: Shape[], place: Place): Value | undefined {
  const { random, prefersStrings } = run;
  const nothing = options.filter(isNullish);
  let rest = options.filter((option) => !nothing.includes(option));
  if (rest.some((option) => !isInternal(option))) rest = rest.filter((option) => !isInternal(option));
  if (rest.some(({ kind }) => kind === "number") && rest.some(({ kind }) => kind === "string") && !run.request.wide)
    rest = rest.filter(({ kind }) => kind !== (prefersStrings ? "number" : "string"));
  if (nothing.length > 0 && (place.depth >= SHALLOW || random.chance(0.12))) rest = [];
  // Deep in a recursive type, the option with the fewest parts is the likeliest to end it.
  const size = (shape: Shape): number =>
    shape.kind === "object" ? shape.fields.length : shape.kind === "tuple" ? 1 : 0;
  if (place.depth >= SHALLOW) rest.sort((a, b) => size(a) - size(b));
  while (rest.length > 0) {
    const value = drawValue(run, rest.splice(place.depth >= SHALLOW ? 0 : random.below(rest.length), 1)[0]!, place);
    if (value !== undefined) return value;
  }
  return nothing.length > 0 ? drawValue(run, random.pick(nothing), place) : undefined;
}

/** A number or string that the subject gave out, such as an id or its own size. */
function issued(run: Run, kind: "number" | "string", place: Place, simpler: Value): Value | undefined {
  const entries = run.pool.get(kind);
  const isIdentifier = IDENTIFIER.test(place.name);
  if (
    !entries ||
    place.making ||
    !run.random.chance(isIdentifier ? 0.7 : kind === "string" ? run.issuedRate : run.issuedRate / 3)
  )
    return undefined;
  const { result, value } = run.random.pick(entries);
  if (typeof value === "number" && value > Math.min(run.request.largest, 1e6) && !isIdentifier) return undefined;
  const isPlain = typeof value === "number" ? value <= 1e6 : typeof value === "string" && value.length < 4;
  return { ...result, simpler: isPlain ? (value as Value) : simpler };
}

function pooled(run: Run, shape: Shape, { taken }: Place, issuedOnly: boolean): Value | undefined {
  // One object in two roles, as in `a.merge(a)`, is among the things that only `--wide` tries.
  const entries = run.pool
    .get(shape)
    ?.filter((entry) => (entry.issued || !issuedOnly) && (run.request.wide || !taken.includes(entry.result.step)));
  if (!entries?.length) return undefined;
  const { result } = run.random.pick(entries);
  taken.push(result.step);
  return result;
}

function drawInstance(run: Run, shape: Made, place: Place): Value | undefined {
  const { random, subject } = run;
  const isSubject = shape === subject.instance;
  if (isSubject && run.merges-- <= 0) return lacks(run, "unissued", shape.name);
  const isIssued = subject.callables.some(({ own, offers }) => own && offers.some((offer) => offer.shape === shape));
  const canMake = run.makers.has(shape.name) || (shape.makers.length > 0 && !(shape.linked && isIssued));
  const earlier = !canMake || (!shape.linked && random.chance(0.5)) ? pooled(run, shape, place, false) : undefined;
  if (earlier || !canMake) return earlier ?? lacks(run, isIssued ? "unissued" : "unmakeable", shape.name);

  const instance = makeInstance(run, shape, place);
  if (instance === undefined) return undefined;
  place.taken.push(instance.step);
  // A few calls give it some state.
  const members = shape.members.filter((index) => !run.request.without.includes(subject.callables[index]!.name));
  for (
    let left = members.length > 0 && !shape.linked && place.depth < 3 ? random.pick([0, 0, 1, 2, 4]) : 0;
    left > 0;
    left--
  ) {
    const callable = random.pick(members);
    const { name: member, parameters } = subject.callables[callable]!;
    const args = drawArguments(run, parameters, { ...place, member, depth: 2, making: false, literals: undefined });
    if (args) run.prerequisites.push({ step: { id: run.nextId++, kind: "call", callable, on: instance, args } });
  }
  return instance;
}

function makeInstance(run: Run, shape: Made, place: Place): Result | undefined {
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
