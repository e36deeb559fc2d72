import { nearest } from "../base/nearest.js";
import { isObject } from "../base/values.js";
import { show } from "../report/preview.js";

type BuiltIn<T> = (subject: T) => true | string;

/** Where a `keys` validator keeps its list. Every copy of the runtime has to find it. */
export const KEYS = Symbol.for("validated-by.keys");

function demand(name: string, ok: boolean, value: unknown, expected: string): void {
  if (!ok) throw new TypeError(`validated-by: ${name}() needs ${expected}, not ${show(value)}.`);
}

const isNumber = (value: unknown): value is number | bigint =>
  typeof value === "number" ? !Number.isNaN(value) : typeof value === "bigint";

function names(name: string, list: string[]): Set<string> {
  for (const key of list) demand(name, typeof key === "string" || typeof key === "number", key, "strings");
  return new Set(list.map(String));
}

/** The subject's first own key that is not allowed. */
export function strayKey(subject: unknown, allowed: Set<string>): string | undefined {
  for (const key in subject as object) if (!allowed.has(key) && Object.hasOwn(subject as object, key)) return key;
  return undefined;
}

export function judgeKeys(subject: unknown, allowed: Set<string>): true | string {
  // An options argument that is left out has no keys.
  if (subject !== undefined && !isObject(subject)) return `${show(subject)} is not an object`;
  const stray = strayKey(subject, allowed);
  if (stray === undefined) return true;
  const near = nearest(stray, allowed);
  return `unknown key ${show(stray)}; ${near ? `did you mean ${show(near)}?` : `the keys are ${show([...allowed])}`}`;
}

/** The subject has no own key but these. Along a class and its ancestors, the lists for one place add up. */
export function keys(...allowed: string[]): BuiltIn<object | undefined> {
  const list = names("keys", allowed);
  return Object.assign((subject: unknown) => judgeKeys(subject, list), { [KEYS]: list });
}

/** These keys are present and not `undefined`. */
export function required(...wanted: string[]): BuiltIn<object | undefined> {
  const list = [...names("required", wanted)];
  return (subject) => {
    for (let index = 0; index < list.length; index++)
      if ((subject as Record<string, unknown> | undefined)?.[list[index]!] === undefined)
        return missing(subject, list[index]!, list);
    return true;
  };
}

function missing(subject: unknown, key: string, list: string[]): string {
  const near = nearest(
    key,
    Object.keys(subject ?? {}).filter((other) => !list.includes(other)),
  );
  return `${show(key)} is required${near ? `; is ${show(near)} a slip for it?` : ""}`;
}

const outside = (value: unknown, relation: string, limit: unknown): string =>
  `${show(value)} is ${isNumber(value) ? `${relation} than ${limit}` : "not a number"}`;

/** A number that is at least `limit`. */
export function min(limit: number | bigint): BuiltIn<number | bigint> {
  demand("min", isNumber(limit), limit, "a number");
  return (value) => (isNumber(value) && value >= limit) || outside(value, "less", limit);
}

/** A number that is at most `limit`. */
export function max(limit: number | bigint): BuiltIn<number | bigint> {
  demand("max", isNumber(limit), limit, "a number");
  return (value) => (isNumber(value) && value <= limit) || outside(value, "more", limit);
}

/** A finite number with at most this many digits after the point. */
export function decimals(places: number): BuiltIn<number> {
  demand("decimals", Number.isInteger(places) && places >= 0 && places <= 100, places, "a whole number up to 100");
  const scale = 10 ** places;
  return (value) => {
    if (!Number.isFinite(value)) return `${show(value)} is not a finite number`;
    // The first test makes no string. It is exact as long as the scale is, but rounding can make it miss.
    if ((places <= 22 && Math.round(value * scale) / scale === value) || +value.toFixed(places) === value) return true;
    return `${value} has more than ${places} decimal place${places === 1 ? "" : "s"}`;
  };
}
