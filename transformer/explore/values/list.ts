// Arrays, tuples, sets, maps, generators and promises, and the arguments of a call.
import { type List, UNDEFINED, type Value } from "../program/program.js";
import type { Shape, Slot } from "../subject/model.js";
import { type Drawing, type Place, SHALLOW, named } from "./drawing.js";
import { type Kind, withOneSimpler } from "./kind.js";

/** Some values from `draw`. Those that it cannot give are left out. */
export function several({ random, habits }: Drawing, place: Place, draw: () => Value | undefined): Value[] {
  const { depth, constraint } = place;
  const most = depth >= SHALLOW ? 0 : depth > 1 ? 2 : random.chance(0.2) ? Math.min(habits.range, 12) + 1 : 3;
  const length = Math.min(
    Math.max(random.below(most + 1), (depth < SHALLOW * 2 && constraint?.minItems) || 0),
    constraint?.maxItems ?? 100,
  );
  return Array.from({ length }, draw).filter((item) => item !== undefined);
}

export function drawList(drawing: Drawing, { form, item }: Extract<Shape, { kind: "list" }>, place: Place): Value {
  const inside = { ...place, depth: place.depth + 1, constraint: place.constraint?.items };
  const items = several(drawing, place, () => drawing.draw(item, inside));
  // Many functions ask for sorted input.
  if (items.every((each) => typeof each === "number") && drawing.random.chance(0.2)) items.sort((a, b) => a - b);
  drawing.lengths.push(items.length);
  if (drawing.limits.wide && items.length > 1) shareOne(drawing, items, () => item, "item");
  return { kind: "list", form, items };
}

export function drawMap(drawing: Drawing, { key, item }: Extract<Shape, { kind: "map" }>, place: Place): Value {
  const pair = [key, item].map((shape): Slot => ({ name: "", shape, optional: false }));
  const inside = { ...place, depth: place.depth + 1, constraint: undefined };
  return { kind: "list", form: "map", items: several(drawing, place, () => drawTuple(drawing, pair, inside)) };
}

export function drawPromise(drawing: Drawing, item: Shape, place: Place): Value | undefined {
  const value = drawing.draw(item, { ...place, depth: place.depth + 1 });
  return value === undefined ? value : { kind: "list", form: "promise", items: [value] };
}

export function drawTuple(drawing: Drawing, slots: Slot[], place: Place): Value | undefined {
  const items = drawArguments(drawing, slots, { ...place, depth: place.depth + 1, constraint: undefined });
  return items && { kind: "list", form: "tuple", items };
}

/** The arguments of a call, or the items of a tuple. */
export function drawArguments(
  drawing: Drawing,
  slots: Slot[],
  place: Place,
  draw: Drawing["drawSlot"] = drawing.drawSlot,
): Value[] | undefined {
  const values: Value[] = [];
  for (const slot of slots) {
    if (slot.rest) {
      values.push(...several(drawing, place, () => drawing.drawSlot(slot, place)));
      continue;
    }
    const isWanted = !slot.optional || (place.depth < SHALLOW && drawing.random.chance(drawing.habits.optionalRate));
    const value = isWanted ? draw(slot, place) : undefined;
    if (value === undefined && !slot.optional) return undefined;
    values.push(value ?? UNDEFINED);
  }
  while (values.at(-1) === UNDEFINED && slots[values.length - 1]?.optional) values.pop();
  if (drawing.limits.wide && values.length > 1 && place.depth === 0) {
    const slotAt = (index: number): Slot => slots[Math.min(index, slots.length - 1)]!;
    shareOne(drawing, values, (index) => slotAt(index).guess ?? slotAt(index).shape, slots[0]!.name);
  }
  return values;
}

/** Now and then, puts one collection or plain object in a second place of the same type. */
function shareOne(drawing: Drawing, values: Value[], shapeAt: (index: number) => Shape, name: string): void {
  const { random } = drawing;
  const [from, to] = [random.below(values.length), random.below(values.length)];
  const value = values[from]!;
  const canShare =
    typeof value === "object" &&
    (value.kind === "object" || (value.kind === "list" && /^(array|set|map)$/.test(value.form)));
  if (from !== to && canShare && isSameType(shapeAt(from), shapeAt(to)) && random.chance(0.5))
    values[from] = values[to] = named(drawing, value, name);
}

/** Whether two shapes allow the same values. Types that are spelt out twice have a shape each. */
function isSameType(a: Shape, b: Shape, depth = 0): boolean {
  if (a === b || depth > SHALLOW) return a === b;
  const same = (one: Shape, other: Shape): boolean => isSameType(one, other, depth + 1);
  const sameSlots = (one: Slot[], other: Slot[]): boolean =>
    one.length === other.length &&
    one.every(({ name, optional, shape }, at) => {
      const twin = other[at]!;
      return name === twin.name && optional === twin.optional && same(shape, twin.shape);
    });
  if (a.kind === "list") return b.kind === "list" && a.form === b.form && same(a.item, b.item);
  if (a.kind === "map") return b.kind === "map" && same(a.key, b.key) && same(a.item, b.item);
  if (a.kind !== "object" || b.kind !== "object") return a.kind === b.kind && /^(number|string|boolean)$/.test(a.kind);
  return sameSlots(a.fields, b.fields) && (a.index && b.index ? same(a.index.item, b.index.item) : a.index === b.index);
}

const BUILDERS: Record<List["form"], (items: unknown[]) => unknown> = {
  array: (items) => items,
  tuple: (items) => items,
  set: (items) => new Set(items),
  map: (items) => new Map(items as [unknown, unknown][]),
  promise: ([item]) => Promise.resolve(item),
  *generator(items) {
    yield* items;
  },
  async *"async generator"(items) {
    yield* items;
  },
};

function* shorter(items: Value[]): Iterable<Value[]> {
  if (items.length > 1) yield [];
  if (items.length > 3) yield* [items.slice(0, items.length / 2), items.slice(items.length / 2)];
  for (const index of items.keys()) yield items.toSpliced(index, 1);
}

export const listKind: Kind<List> = {
  *simpler(list, inner) {
    if (list.form !== "tuple" && list.form !== "promise")
      for (const items of shorter(list.items)) yield { ...list, items };
    for (const items of withOneSimpler(list.items, inner)) yield { ...list, items };
  },
  weigh: ({ items }, inner) => items.reduce<number>((sum, item) => sum + inner(item), 1),
  build: ({ form, items }, scope, inner) => BUILDERS[form](items.map((item) => inner(item, scope))),
  print({ form, items }, names, inner) {
    const all = items.map(inner).join(", ");
    if (form === "array" || form === "tuple") return `[${all}]`;
    if (form === "promise") return `${names.global("Promise")}.resolve(${all})`;
    if (form === "set" || form === "map")
      return `new ${names.global(form === "set" ? "Set" : "Map")}(${all && `[${all}]`})`;
    const yields = items.map((item) => `yield ${inner(item)}; `).join("");
    return `(${form === "generator" ? "" : "async "}function* () { ${yields}})()`;
  },
};
