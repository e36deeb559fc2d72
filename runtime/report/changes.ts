import { isObject } from "../base/values.js";
import { clip, show, step } from "./preview.js";
import type { Recorded, Snapshot } from "./snapshot.js";

const SHOWN = 10;
const ABSENT = Symbol();

/**
 * What differs between two snapshots of one object, as lines of a path, the old value and the new.
 * With `rootName`, that object only holds a value, whose paths start so.
 */
export function changes(before: Snapshot, after: Snapshot, rootName?: string): string[] {
  const lines: string[] = [];
  let count = 0;
  const pairs = [...after.keys()].filter((object) => before.has(object)).map((object) => [object, object]);
  const paired = new Set<object>();

  const value = (part: unknown, state: Snapshot): string =>
    part === ABSENT ? "(none)" : show(part, 60, (object) => state.get(object));

  const note = (via: Recorded["via"], text: () => string): void => {
    if (count++ >= SHOWN) return;
    let path = "";
    for (; via && path.length < 70; via = after.get(via[0])!.via) {
      const [owner, key, isItem] = via;
      const { kind, via: outer } = after.get(owner)!;
      if (rootName !== undefined && !outer) path = rootName + path;
      else
        path =
          (!isItem || kind === "list" ? step(key) : `.${kind === "map" ? "get" : "item"}(${show(key, 30)})`) + path;
    }
    lines.push(`${clip((via ? "…" : "") + path.replace(/^\./, "") || "this", 110)}: ${text()}`);
  };

  const compare = (owner: object, key: unknown, isItem: boolean, old: unknown, now: unknown): void => {
    if (Object.is(old, now)) return;
    // A copy that took the original's place, as in `this.items = [...this.items, item]`, is compared with it.
    if (isObject(old) && isObject(now) && !after.has(old) && !before.has(now) && !paired.has(now)) {
      const [a, b] = [before.get(old), after.get(now)];
      if (a && b && a.name === b.name && a.kind === b.kind && paired.add(now)) return void pairs.push([old, now]);
    }
    note([owner, key, isItem], () => `${value(old, before)} → ${value(now, after)}`);
  };

  for (const [original, owner] of pairs as [object, object][]) {
    const [old, now] = [before.get(original)!, after.get(owner)!];
    if (old.text !== now.text) note(now.via, () => `${value(original, before)} → ${value(owner, after)}`);
    for (const [key, a, b] of zip(old.fields, now.fields)) compare(owner, key, false, a, b);
    if (isReordered(old, now)) note(now.via, () => "the same items in another order");
    const sameTail = now.kind === "list" ? commonTail(old, now) : 0;
    for (const [key, a, b] of zip(old.items, now.items)) {
      const inTail = (list: Recorded): boolean => sameTail > 0 && (key as number) >= list.size - sameTail;
      if (now.kind !== "set") compare(owner, key, true, inTail(old) ? ABSENT : a, inTail(now) ? ABSENT : b);
      else if (a === ABSENT) note(now.via, () => `added ${value(b, after)}`);
      else if (b === ABSENT) note(now.via, () => `removed ${value(a, before)}`);
    }
  }
  return count > SHOWN ? [...lines, `… ${count - SHOWN} more`] : lines;
}

/** Whether a map or a set has the same keys in another order, as a cache has after it moves an entry to the end. */
function isReordered(old: Recorded, now: Recorded): boolean {
  if (now.kind === "list" || old.items.size !== now.items.size || now.items.size < 2) return false;
  const keys = [...old.items.keys()];
  return [...now.items.keys()].some((key, at) => !Object.is(key, keys[at])) && keys.every((key) => now.items.has(key));
}

function* zip(old: Map<unknown, unknown>, now: Map<unknown, unknown>): Generator<[unknown, unknown, unknown]> {
  for (const [key, value] of old) yield [key, value, now.has(key) ? now.get(key) : ABSENT];
  for (const [key, value] of now) if (!old.has(key)) yield [key, ABSENT, value];
}

/** How many items at the end of a list only moved, because others were put in or taken out before them. */
function commonTail(old: Recorded, now: Recorded): number {
  if (old.size === now.size) return 0;
  const shorter = Math.min(old.items.size, now.items.size);
  let [head, tail] = [0, 0];
  while (head < shorter && Object.is(old.items.get(head), now.items.get(head))) head++;
  while (head + tail < shorter && Object.is(old.items.get(old.size - 1 - tail), now.items.get(now.size - 1 - tail)))
    tail++;
  return tail;
}
