// The objects whose factory has not ended. A call may find such an object invalid.
import { hasSuspendedAsyncCall } from "./suspended.js";

/** Told when the object's constructor ends, and whether that had to leave a field for others to fill. */
export type OnConstructed = (isUnfilled: boolean) => void;

const unfinished = new WeakMap<object, OnConstructed>();
let count = 0;
/** The checks of factories that ended while an async call on their object was suspended. */
let postponed: WeakMap<object, () => void> | undefined;

export const factoryOf = (target: object): OnConstructed | undefined =>
  count > 0 ? unfinished.get(target) : undefined;

export const isUnfinished = (target: object): boolean => factoryOf(target) !== undefined;

/** With no `factory`, the object is finished. It gives the change in the number of unfinished objects. */
export function setFactory(target: object, factory: OnConstructed | undefined): number {
  const change = +!!factory - +unfinished.has(target);
  if (factory) unfinished.set(target, factory);
  else unfinished.delete(target);
  count += change;
  return change;
}

export function postpone(target: object, check: () => void): void {
  (postponed ??= new WeakMap()).set(target, check);
}

/** Called when an async call ends. Once none is left, it gives any check that had to wait. */
export function takePostponed(target: object): (() => void) | undefined {
  const check = postponed?.get(target);
  return check && !hasSuspendedAsyncCall(target) && postponed!.delete(target) ? check : undefined;
}
