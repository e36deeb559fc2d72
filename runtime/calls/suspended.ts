// Which async methods and generators are suspended on each object.
import { ASYNC, GENERATOR } from "../base/protocol.js";

/** The suspended calls of one member. They are only counted: an abandoned generator never ends, and must not be kept. */
export interface SuspendedCalls {
  member: string;
  bits: number;
  /** If the member is not rewritten, so that we are not told when it goes on: the name of its stack frames. */
  frameName: string | undefined;
  count: number;
  next: SuspendedCalls | undefined;
}

/** Making and dropping an object's list costs more than the rest of an async call, so this many outlive their calls. */
const KEPT = 256;

let lists = new WeakMap<object, SuspendedCalls>();
let listCount = 0;
let callCount = 0;

export function addSuspended(target: object, member: string, bits: number, frameName?: string): SuspendedCalls {
  const first = lists.get(target);
  let calls = first;
  while (calls && (calls.member !== member || calls.bits !== bits || calls.frameName !== frameName)) calls = calls.next;
  if (!calls) {
    lists.set(target, (calls = { member, bits, frameName, count: 0, next: first }));
    if (!first) listCount++;
  }
  calls.count++;
  callCount++;
  return calls;
}

export function removeSuspended(target: object, calls: SuspendedCalls): void {
  calls.count--;
  callCount--;
  if (listCount <= KEPT) return;
  if (callCount === 0) [lists, listCount] = [new WeakMap(), 0];
  else if (suspendedOn(target).length === 0 && lists.delete(target)) listCount--;
}

export function suspendedOn(target: object): SuspendedCalls[] {
  const found = [];
  for (let calls = lists.get(target); calls; calls = calls.next) if (calls.count > 0) found.push(calls);
  return found;
}

export function suspendedCount(target: object): number {
  return callCount === 0 ? 0 : suspendedOn(target).reduce((sum, { count }) => sum + count, 0);
}

/** Generators do not count, since one may never be run to its end. */
export function hasSuspendedAsyncCall(target: object): boolean {
  return callCount > 0 && suspendedOn(target).some(({ bits }) => (bits & (ASYNC | GENERATOR)) === ASYNC);
}
