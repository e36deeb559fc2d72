import type { MemberTally, Tally } from "./protocol.js";

export const emptyTally = (): Tally => ({ calls: 0, members: new Map(), failsAfter: new Map() });

export function memberTally({ members }: Tally, name: string): MemberTally {
  if (!members.has(name)) members.set(name, { completed: 0, rejected: 0, threw: 0, pending: 0, failed: 0 });
  return members.get(name)!;
}

/** The names that are in both. With no `known` yet, a copy of `seen`. */
export function narrow(known: Set<string> | undefined, seen: ReadonlySet<string>): Set<string> {
  for (const name of known ?? []) if (!seen.has(name)) known!.delete(name);
  return known ?? new Set(seen);
}

/** The tally of two searches, one after the other. */
export function addTallies(first: Tally, second: Tally): Tally {
  const sum = structuredClone(first);
  sum.calls += second.calls;
  for (const [name, { obstacle, overflowed, lapsed, worksAfter, ...counts }] of second.members) {
    const member = memberTally(sum, name);
    for (const key of Object.keys(counts) as (keyof typeof counts)[]) member[key] += counts[key];
    member.obstacle = obstacle ?? member.obstacle;
    member.overflowed ??= overflowed;
    member.lapsed ??= lapsed;
    if (worksAfter) member.worksAfter = narrow(member.worksAfter, worksAfter);
  }
  for (const [signature, names] of second.failsAfter)
    sum.failsAfter.set(signature, narrow(sum.failsAfter.get(signature), names));
  return sum;
}
