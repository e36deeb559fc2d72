// Looks at all that an object holds, `#private` fields included, without running any of its code.
import { privateFields } from "../../../runtime/generated.js";

const MOST_VALUES = 400;

/** The values that an object reaches, nearest first, up to a limit. */
function reached(root: unknown): unknown[] {
  const values = [root];
  const seen = new Set<unknown>();
  for (const value of values) {
    if (values.length > MOST_VALUES) break;
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    if (value instanceof Date) values.push(value.getTime());
    else if (value instanceof Map || value instanceof Set) {
      const { forEach } = value instanceof Map ? Map.prototype : Set.prototype;
      Reflect.apply(forEach, value, [(item: unknown, key: unknown) => values.push(key, item)]);
    } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      const { length } = value as unknown[];
      values.push(length, ...Array.prototype.slice.call(value, 0, MOST_VALUES));
      continue;
    }
    for (const key of Object.keys(value)) values.push(key, Object.getOwnPropertyDescriptor(value, key)!.value);
    values.push(...Object.values(privateFields(value)));
  }
  return values;
}

/** A list that differs whenever the object does. It is empty for one that cannot be read, such as a revoked proxy. */
export function stateOf(object: unknown): unknown[] {
  try {
    return reached(object);
  } catch {
    return [];
  }
}

export const isSameState = (before: unknown[], after: unknown[]): boolean =>
  before.length === after.length && before.every((value, index) => Object.is(value, after[index]));

/** The numbers in an object that are too great for sums to be exact. */
export const inexactNumbers = (object: unknown): unknown[] =>
  stateOf(object).filter((value) => typeof value === "number" && Math.abs(value) > 2 ** 53 && Math.abs(value) < 1e308);
