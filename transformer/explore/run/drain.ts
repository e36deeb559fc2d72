import { MOST_ITEMS } from "../program/program.js";

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof value === "object" && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === "function";

/** Whether a value is one of the language's own iterators, such as a generator. A linked node also has `next`. */
export function isIterator(value: unknown, kind: typeof Symbol.iterator): value is IterableIterator<unknown>;
export function isIterator(value: unknown, kind: typeof Symbol.asyncIterator): value is AsyncIterableIterator<unknown>;
export function isIterator(value: unknown, kind: symbol): boolean {
  if (typeof value !== "object" || value === null || !(kind in value)) return false;
  return /(Generator|Iterator( Helper)?)$/.test((value as Record<symbol, string>)[Symbol.toStringTag] ?? "");
}

/** Reads up to `MOST_ITEMS`, and says whether that was all. */
export function drain(iterator: Iterable<unknown>): boolean {
  let taken = 0;
  for (const _ of iterator) if (++taken === MOST_ITEMS) return false;
  return true;
}

export async function drainAsync(iterator: AsyncIterable<unknown>): Promise<boolean> {
  let taken = 0;
  for await (const _ of iterator) if (++taken === MOST_ITEMS) return false;
  return true;
}
