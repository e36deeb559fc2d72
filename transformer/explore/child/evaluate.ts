import type { ListForm, Value } from "../program.js";

/** What the steps of one run have made so far. */
export interface Memory {
  results: Map<number, unknown>;
  /** The last number that a counter gave. */
  count: number;
}

/** Thrown for a value that needs a result which is not there. */
export const MISSING = Symbol("missing");

const LISTS: Record<ListForm, (items: unknown[]) => unknown> = {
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

const compiled = new Map<string, () => unknown>();

export function evaluate(value: Value, memory: Memory): unknown {
  if (typeof value !== "object") return value;
  switch (value.kind) {
    case "code":
      if (compiled.size > 5000) compiled.clear();
      if (!compiled.has(value.text)) compiled.set(value.text, new Function(`return ${value.text}`) as () => unknown);
      return compiled.get(value.text)!();
    case "list":
      return LISTS[value.form](value.items.map((item) => evaluate(item, memory)));
    case "object":
      return Object.fromEntries(value.fields.map(([name, field]) => [name, evaluate(field, memory)]));
    case "function":
      // A result that is missing must show now, and not inside the subject.
      evaluate(value.returns, memory);
      return () => evaluate(value.returns, memory);
    case "counter":
      return () => (value.strings ? `id${++memory.count}` : ++memory.count);
    case "result":
      return follow(memory.results.get(value.step), value.path) ?? missing();
  }
}

export function follow(value: unknown, path: readonly (string | number)[]): unknown {
  for (const key of path) value = (value as Record<string | number, unknown> | undefined)?.[key];
  return value;
}

function missing(): never {
  throw MISSING;
}
