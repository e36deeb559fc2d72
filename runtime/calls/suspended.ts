/** The calls of one member that have been suspended and have not ended. */
export interface Suspended {
  member: string;
  opaque: boolean;
  count: number;
  next: Suspended | undefined;
}

/** Making and dropping a list costs more than the rest of an async call, so this many outlive their calls. */
const KEPT = 256;

// Counts, not the calls themselves: an abandoned generator never ends, and must not be kept.
let lists = new WeakMap<object, Suspended>();
/** The lists that were put in `lists` and not dropped. */
let size = 0;
let active = 0;

export function addSuspended(self: object, member: string, opaque: boolean): Suspended {
  const first = lists.get(self);
  let entry = first;
  while (entry !== undefined && entry.member !== member) entry = entry.next;
  if (entry === undefined) {
    lists.set(self, (entry = { member, opaque, count: 0, next: first }));
    if (!first) size++;
  }
  entry.opaque = opaque || (entry.count > 0 && entry.opaque);
  entry.count++;
  active++;
  return entry;
}

export function removeSuspended(self: object, entry: Suspended): void {
  entry.count--;
  active--;
  if (size <= KEPT) return;
  if (active === 0) [lists, size] = [new WeakMap(), 0];
  else if (suspendedCalls(self).length === 0 && lists.delete(self)) size--;
}

export function suspendedCalls(self: object): Suspended[] {
  const found = [];
  for (let entry = lists.get(self); entry; entry = entry.next) if (entry.count > 0) found.push(entry);
  return found;
}
