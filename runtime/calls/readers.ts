// A derived value, such as a `computed` of MobX, Preact or Vue, cannot be read while it is being evaluated. So if an
// invariant reads one, the calls that its getter or callback makes count as nested, and are not checked.
import { HOLD, type Reader } from "../base/protocol.js";
import type { When } from "../base/types.js";
import { isErrorObject } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import { errorText } from "../report/contents.js";
import { isBeingChecked } from "../rules/running-check.js";
import { NESTED } from "./running-call.js";
import type { Tracker } from "./tracker.js";

/** Built code ends it by clearing `self`. */
export interface Reading {
  self: object | undefined;
}

/** A run of a getter or a callback that is not known to be a read. */
interface Unknown extends Reading {
  /** A check on entry has failed for a cycle during this run. */
  metCycle: boolean;
  below: Unknown | undefined;
}

let newest: Unknown | undefined;

export function startReading(tracker: Tracker, self: object, readers: Reader[], index: number): Reading {
  const target = targetOf(self);
  if (readers[index] === false && isBeingChecked(target)) readers[index] = true;
  if (tracker.find(target)) return NESTED;
  if (readers[index]) return tracker.enter(self, HOLD);
  while (newest && newest.self === undefined) newest = newest.below;
  newest = { self: target, metCycle: false, below: newest };
  return newest;
}

/**
 * A library caches a value, so no check may have run its code before. Whether `error`, which a validator threw, shows
 * that the check is inside such code. A validator's own "Cycle detected" is not lost: if the call made that cycle, its
 * entry check passed, and if not, the next call outside this run reports it.
 */
export function isInsideRead(target: object, error: unknown, when: When): boolean {
  let reading = newest;
  while (reading && reading.self !== target) reading = reading.below;
  if (!reading || !isErrorObject(error) || !/cycle detected|detected cycle/i.test(errorText(error))) return false;
  return (reading.metCycle ||= when === "entry");
}
