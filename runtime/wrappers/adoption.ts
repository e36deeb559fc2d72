// Gives each class its wrappers, once. An untagged subclass gets them when it is first seen, which adopts it.
import { type Tracker, trackerOf } from "../calls/tracker.js";
import { type CheckedClass, UNCHECKED } from "../classes/checked-class.js";
import { classOf } from "../classes/registry.js";
import { wrapInheritedMembers, wrapOwnMembers } from "./install.js";

/** By class, which is much quicker to get from an object than its prototype is. */
const prepared = new WeakMap<object, Tracker>([[UNCHECKED.type, trackerOf(UNCHECKED)]]);

/** The tracker of a class, which has its wrappers by the time that this returns, as its ancestors do. */
export function prepare(checked: CheckedClass): Tracker {
  const known = prepared.get(checked.type);
  if (known?.checked === checked) return known;
  prepare(checked.parent!);
  const tracker = trackerOf(checked);
  prepared.set(checked.type, tracker);
  wrapOwnMembers({ tracker, trackerFor });
  wrapInheritedMembers({ tracker, trackerFor });
  return tracker;
}

/** The tracker for an object whose constructor is `type`. */
export function trackerFor(self: unknown, type: unknown): Tracker {
  return prepared.get(type as object) ?? prepare(classOf(self));
}
