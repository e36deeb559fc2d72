// The objects whose factory has not ended. A call may find such an object invalid.
const unfinished = new WeakSet<object>();
let count = 0;

export const isUnfinished = (target: object): boolean => count > 0 && unfinished.has(target);

/** Gives whether that changed anything. */
export function setUnfinished(target: object, value: boolean): boolean {
  if (unfinished.has(target) === value) return false;
  if (value) unfinished.add(target);
  else unfinished.delete(target);
  count += value ? 1 : -1;
  return true;
}
