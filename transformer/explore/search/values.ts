// A value for a shape. Where one cannot be drawn the result is `undefined`, and the run's `obstacle` says why.
import type { Shape, Slot } from "../subject/model.js";
import { UNDEFINED, type Value, code } from "../program.js";
import { NUMBER } from "../subject/shapes.js";
import { drawCallback } from "./callbacks.js";
import { callMaker, drawInstance } from "./instances.js";
import { IDENTIFIER, issued, pooled } from "./pool.js";
import { drawFormatted, drawNumber, drawString } from "./primitives.js";
import { type Place, type Run, lacks } from "./run.js";
import { orderOptions } from "./unions.js";

/** Below this depth, collections are empty and what is optional is left out, which ends a recursive type. */
const SHALLOW = 4;
const DEEPEST = 9;

function drawValue(run: Run, shape: Shape, place: Place): Value | undefined {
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
      for (const option of orderOptions(run, shape.options, place.depth >= SHALLOW)) {
        const value = drawValue(run, option, place);
        if (value !== undefined) return value;
      }
      return undefined;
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
      return drawInstance(run, shape, inside, drawArguments);
  }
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
