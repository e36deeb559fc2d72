// Object literals, and the stubs that stand in for interfaces.
import { type Fields, type Value, code, isManual, isResult } from "../program/program.js";
import type { Shape, Slot } from "../subject/model.js";
import { textFor } from "./code.js";
import { type Drawing, type Place, SHALLOW } from "./drawing.js";
import { type Kind, isName, quote } from "./kind.js";
import { several } from "./list.js";

export type ObjectShape = Extract<Shape, { kind: "object" }>;

/** The most steps that making the answers of one stub may take. Each could fail, and take the whole call with it. */
const MOST_STEPS = 4;

/** `stands` is the interface, if the object is its stub. */
export function drawObject(
  drawing: Drawing,
  shape: ObjectShape,
  outer: Place,
  stands: Shape = shape,
): Value | undefined {
  const { random, habits, prerequisites } = drawing;
  const { properties, required } = outer.constraint ?? {};
  const place = { ...outer, depth: outer.depth + 1, constraint: undefined, completesClass: false };
  const [fields, doubtful]: [Fields["fields"], string[]] = [[], []];
  const hasSeveralMethods = outer.completesClass || shape.fields.filter(isMethod).length > 1;
  const mostSteps = prerequisites.length + MOST_STEPS;

  for (const field of shape.fields) {
    const { name, optional } = field;
    if (optional && !required?.includes(name) && (place.depth >= SHALLOW || !random.chance(habits.optionalRate)))
      continue;
    if (isMethod(field)) {
      const method = drawMethod(drawing, field, place, stands, mostSteps);
      fields.push([name, method ?? thrower(field), false]);
      if (method === undefined || (hasSeveralMethods && tells(field.shape, stands))) doubtful.push(name);
      continue;
    }
    const value = drawing.drawSlot(field, properties ? { ...place, constraint: properties[name] } : place);
    if (value !== undefined) fields.push([name, value, optional]);
    else if (!optional) return undefined;
  }
  // A key of a branded type cannot be written down, so such a record stays empty.
  const index = shape.index?.key.kind === "made" ? undefined : shape.index;
  for (const value of index ? several(drawing, place, () => drawing.draw(index.item, place)) : []) {
    const key = textFor(index!.key, drawing, place);
    if (!fields.some(([name]) => name === key) && !shape.fields.some(({ name }) => name === key))
      fields.push([key, value, true]);
  }
  const lock = lockIn(shape, stands);
  return { kind: "object", fields, ...(doubtful.length > 0 && { doubtful }), ...(lock && { lock }) };
}

/** A real lock makes a second caller wait, and a stub lets it in. No type says what is a lock, so this is a guess. */
function lockIn({ fields }: ObjectShape, owner: Shape): Fields["lock"] {
  const methods = fields.filter(isMethod);
  const takes = methods.filter(({ name, shape }) => {
    const answer = promisedBy(shape);
    return answer && (answer.kind === "function" || /^(acquire|lock)/i.test(name));
  });
  const silent = methods.filter(({ shape }) => !tells(shape, owner));
  const hasPair = silent.length > 1 && silent.some(({ shape }) => promisedBy(shape));
  if (takes.length === 0 && !hasPair) return undefined;
  return { takes: takes.map(({ name }) => name), silent: hasPair ? silent.map(({ name }) => name) : [] };
}

const promisedBy = (method: Shape): Shape | undefined =>
  method.kind === "function" && method.returns.kind === "promise" ? method.returns.item : undefined;

/** It is of every function type, so it serves a method whose result cannot be made. */
function thrower({ name, shape }: Slot): Value {
  const text = `() => { throw new Error(${quote(`the stub has no result for ${name}()`)}); }`;
  return { ...code(text), needsCast: shape.kind === "function" && shape.guard };
}

const isMethod = ({ shape, optional }: Slot): boolean => shape.kind === "function" && !optional;

const awaited = (shape: Shape): Shape => (shape.kind === "promise" ? shape.item : shape);

/** Whether a method's result tells its caller anything. */
function tells(method: Shape, owner: Shape): boolean {
  const answer = method.kind === "function" ? awaited(method.returns) : owner;
  return answer !== owner && !(answer.kind === "choice" && answer.values.every(({ text }) => text === "undefined"));
}

function drawMethod(drawing: Drawing, field: Slot, place: Place, owner: Shape, mostSteps: number): Value | undefined {
  const { prerequisites } = drawing;
  const { returns } = field.shape as Extract<Shape, { kind: "function" }>;
  if (awaited(returns) === owner) return code(`${returns === owner ? "" : "async "}function () { return this; }`);
  const before = prerequisites.length;
  // A constructor's functions count up, since they may give ids. Where that seldom works, they are also tried as constants.
  const making = place.making && (place.difficulty === 0 || drawing.random.chance(0.5));
  const isTooMuch = drawing.room < 0 || (place.depth >= SHALLOW && awaited(returns).kind === "made");
  const value = isTooMuch ? undefined : drawing.drawSlot(field, { ...place, own: false, making });
  if (value !== undefined && (before < mostSteps || prerequisites.length === before)) return value;
  prerequisites.length = before;
  return undefined;
}

export const objectKind: Kind<Fields> = {
  *simpler(object, inner) {
    const { fields } = object;
    for (const [index, [, , optional]] of fields.entries())
      if (optional) yield { ...object, fields: fields.toSpliced(index, 1) };
    for (const [index, [name, field, optional]] of fields.entries())
      for (const changed of inner(field)) yield { ...object, fields: fields.with(index, [name, changed, optional]) };
  },
  weigh: ({ fields }, inner) => fields.reduce((sum, [, field]) => sum + inner(field), 1),
  build({ fields, doubtful, lock }, scope, inner) {
    let firstSilent: string | undefined;
    const entries = fields.map(([name, field]) => {
      const built = inner(field, scope);
      if (!(doubtful ?? lock) || typeof built !== "function" || isResult(field)) return [name, built];
      function noted(this: unknown, ...args: unknown[]): unknown {
        if (doubtful) scope.called(name, doubtful.includes(name));
        if (lock?.takes.includes(name) || (lock?.silent.includes(name) && (firstSilent ??= name) !== name))
          scope.locked();
        return Reflect.apply(built as Function, this, args);
      }
      return [name, Object.defineProperty(noted, "name", { value: name })];
    });
    return Object.fromEntries(entries);
  },
  print({ fields }, _, inner) {
    // In a literal, a plain `__proto__` would set the prototype.
    const keyOf = (name: string): string =>
      name === "__proto__" ? `[${quote(name)}]` : isName(name) ? name : quote(name);
    const texts = fields.map(([name, field]) => {
      const text = inner(field);
      return text === name && (isResult(field) || isManual(field)) ? name : `${keyOf(name)}: ${text}`;
    });
    return texts.length > 0 ? `{ ${texts.join(", ")} }` : "{}";
  },
};
