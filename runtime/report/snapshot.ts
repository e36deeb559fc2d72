import { isObject } from "../base/values.js";
import { type Contents, contents } from "./contents.js";

/** The most items and fields that one snapshot holds. */
const CAPACITY = 2_000_000;

export interface Recorded extends Contents {
  /** The object through which this one is reached by the shortest path, and under which key. */
  via: [owner: object, key: unknown, isItem: boolean] | undefined;
}

/** All that an object reaches, nearest first, each object with its contents at one moment. */
export type Snapshot = Map<object, Recorded>;

export function snapshot(root: object): Snapshot {
  const state: Snapshot = new Map();
  let room = CAPACITY;
  const add = (value: unknown, via: Recorded["via"]): void => {
    if (!isObject(value) || state.has(value) || room <= 0) return;
    const inside = contents(value, CAPACITY);
    if (!inside) return;
    room -= inside.items.size + inside.fields.size + 4;
    state.set(value, { ...inside, via });
  };
  add(root, undefined);
  // A map's iterator also visits what is added on the way.
  for (const [owner, { items, fields }] of state) {
    for (const [key, value] of fields) add(value, [owner, key, false]);
    for (const [key, value] of items) {
      add(value, [owner, key, true]);
      add(key, [owner, key, true]);
    }
  }
  return state;
}
