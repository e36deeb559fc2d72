// What a search has counted.
import type { Lack } from "../values/drawing.js";

/**
 * How a call went.
 * - `rejected`: it broke a rule for its own input, or its object was invalid by right before it
 * - `failed`: it broke a contract
 * - `pending`: its promise did not settle
 */
export type Status = "completed" | "rejected" | "threw" | "pending" | "failed";

export interface MemberTally extends Record<Status, number> {
  /** Why a call last came to nothing. */
  obstacle?: Obstacle;
  /** The members that had always been called before, whenever it changed the object and kept it valid. */
  worksAfter?: Set<string>;
}

export type Obstacle =
  | { cause: "lack"; lack: Lack }
  /** `detail` is a rule or an error. */
  | { cause: "rule" | "invalid" | "threw" | "stub"; detail: string }
  | { cause: "denied" | "pending" };

export interface Tally {
  calls: number;
  /** One of the subject's members gave a promise, and one such promise needed real time. */
  metAsync?: boolean;
  waitedForReal?: boolean;
  /** There was a run in which calls could overlap. */
  overlapped?: boolean;
  members: Map<string, MemberTally>;
  /** For each way to fail, the members that every failing run had called before. */
  failsAfter: Map<string, Set<string>>;
  /** The types that a member takes, and of which there was never a value. */
  lacks: Lack[];
  /** The branches that ran. */
  branches: Set<number>;
}

export function emptyTally(): Tally {
  return { calls: 0, members: new Map(), failsAfter: new Map(), lacks: [], branches: new Set() };
}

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
  sum.metAsync ||= second.metAsync;
  sum.waitedForReal ||= second.waitedForReal;
  sum.overlapped ||= second.overlapped;
  sum.lacks = second.lacks;
  for (const branch of second.branches) sum.branches.add(branch);
  for (const [name, { obstacle, worksAfter, ...counts }] of second.members) {
    const member = memberTally(sum, name);
    for (const status of Object.keys(counts) as Status[]) member[status] += counts[status];
    member.obstacle = obstacle ?? member.obstacle;
    if (worksAfter) member.worksAfter = narrow(member.worksAfter, worksAfter);
  }
  for (const [signature, names] of second.failsAfter)
    sum.failsAfter.set(signature, narrow(sum.failsAfter.get(signature), names));
  return sum;
}
