/** The calls of one member that have been suspended and have not ended. */
export interface Suspended {
  member: string;
  opaque: boolean;
  count: number;
  next: Suspended | undefined;
}

// Counts, not the calls themselves: an abandoned generator never ends, and must not be kept.
const lists = new WeakMap<object, Suspended>();

// A table that is nearly empty is rebuilt at each deletion, which would cost more than the rest of an async call.
const ballast = Array.from({ length: 64 }, () => ({}));
for (const key of ballast)
  lists.set(key, { member: "", opaque: false, count: 0, next: undefined, ballast } as Suspended);

export function addSuspended(self: object, member: string, opaque: boolean): void {
  const first = lists.get(self);
  let entry = first;
  while (entry && entry.member !== member) entry = entry.next;
  if (entry) {
    entry.count++;
    entry.opaque ||= opaque;
  } else lists.set(self, { member, opaque, count: 1, next: first });
}

export function removeSuspended(self: object, member: string): void {
  let busy = false;
  for (let entry = lists.get(self); entry; entry = entry.next) {
    if (entry.member === member) entry.count--;
    busy ||= entry.count > 0;
  }
  if (!busy) lists.delete(self);
}

export function suspendedCalls(self: object): Suspended[] {
  const found = [];
  for (let entry = lists.get(self); entry; entry = entry.next) if (entry.count > 0) found.push(entry);
  return found;
}
