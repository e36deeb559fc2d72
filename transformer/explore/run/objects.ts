// Looks at what an object holds, `#private` fields included, without running any of its code.
import { types } from "node:util";
import { isAsyncFunction } from "../../../runtime/testing/gate.js";
import type { Hop } from "../program/program.js";
import { privateFields } from "./runtime.js";

/** The most items that are read from one collection, and the most values in the state of one object. */
const MOST_VALUES = 400;

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** The value of a field. It is `undefined` for an accessor, and for a proxy that has been revoked. */
export function fieldOf(object: unknown, key: PropertyKey): unknown {
  try {
    return isObject(object) ? Object.getOwnPropertyDescriptor(object, key)?.value : undefined;
  } catch {
    return undefined;
  }
}

/** Calls `visit` with each value that an object holds directly. */
export function forEachHeld(object: object, visit: (value: unknown, hop: Hop) => void): void {
  let index = 0;
  if (types.isMap(object) || types.isSet(object)) {
    const { entries } = types.isMap(object) ? Map.prototype : Set.prototype;
    for (const [key, item] of Reflect.apply(entries, object, []) as Iterable<[unknown, unknown]>) {
      visit(key, { from: "keys", index });
      if (item !== key) visit(item, { from: "values", index });
      if (++index === MOST_VALUES) break;
    }
  } else if (types.isDate(object)) visit(Date.prototype.getTime.call(object), "time");
  try {
    const isPlainList = (Array.isArray(object) && !types.isProxy(object)) || types.isTypedArray(object);
    if (isPlainList) {
      const list = object as unknown[];
      for (visit(list.length, "length"); index < Math.min(list.length, MOST_VALUES); index++) visit(list[index], index);
      return;
    }
    for (const key of Object.getOwnPropertyNames(object)) visit(fieldOf(object, key), key);
    for (const [name, value] of Object.entries(privateFields(object))) visit(value, { private: name });
  } catch {
    // A proxy's trap may throw, and then there is nothing more to see.
  }
}

/** How an object was first reached: as the result of a step, or from another object. */
export type Route = { step: number } | { holder: object; hop: Hop };

/** Adds to `routes` the objects that those in it hold, nearest first, from the entry at `from` on and up to `most` in all. */
export function reachFrom(routes: Map<object, Route>, most: number, from = 0): void {
  let index = 0;
  for (const holder of routes.keys()) {
    if (routes.size >= most) return;
    if (index++ < from) continue;
    forEachHeld(holder, (value, hop) => {
      if (isObject(value) && !routes.has(value)) routes.set(value, { holder, hop });
    });
  }
}

/** A list that differs whenever the value does, as far as a limit lets it tell. */
export function stateOf(root: unknown): unknown[] {
  const values = [root];
  const seen = new Set<object>();
  for (const value of values) {
    if (values.length > MOST_VALUES) break;
    if (!isObject(value) || seen.has(value)) continue;
    seen.add(value);
    forEachHeld(value, (held, hop) => values.push(held, typeof hop === "string" && hop));
  }
  return values;
}

export const isSameState = (before: unknown[], after: unknown[]): boolean =>
  before.length === after.length && before.every((value, index) => Object.is(value, after[index]));

function sizeOf(value: unknown): number | undefined {
  const collection = types.isMap(value) ? Map : types.isSet(value) ? Set : undefined;
  if (collection) return Reflect.get(collection.prototype, "size", value);
  const length = typeof value === "string" ? value.length : fieldOf(value, "length");
  return typeof length === "number" ? length : undefined;
}

/** The sizes of an object and of the collections in its fields, and the small whole numbers there, which may be such. */
export function sizesOf(object: unknown): number[] {
  const sizes: unknown[] = [sizeOf(object)];
  if (isObject(object) && !Array.isArray(object)) forEachHeld(object, (value) => sizes.push(sizeOf(value) ?? value));
  return sizes.filter(
    (size): size is number => Number.isInteger(size) && Number(size) > 0 && Number(size) <= MOST_VALUES,
  );
}

/** The items in an object and in the collections in its fields, all together. */
export function bulkOf(object: unknown): number {
  let bulk = sizeOf(object) ?? 0;
  if (isObject(object) && bulk === 0) forEachHeld(object, (value) => (bulk += sizeOf(value) ?? 0));
  return bulk;
}

/** The names of an object's `async` methods, inherited ones included. */
export function asyncMethodsIn(object: unknown): string[] {
  if (!isObject(object) || types.isProxy(object)) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => isAsyncFunction(fieldOf(object, name)));
  return [...own, ...asyncMethodsIn(Object.getPrototypeOf(object))];
}

/** Whether a function's source has no parameter. Its `length` would not count a rest parameter, or one with a default. */
export function takesNothing(callee: Function): boolean {
  const source = Function.prototype.toString.call(callee);
  return callee.length === 0 && /^[\w$\s]*\(\)/.test(source) && !/\barguments\b/.test(source);
}
