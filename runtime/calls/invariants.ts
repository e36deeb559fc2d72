// Running an object's invariants off the quick path.
import type { Args } from "../base/protocol.js";
import type { Call, When } from "../base/types.js";
import { untracked } from "../base/untracked.js";
import { readable, targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { Breach } from "../rules/follow-ups.js";
import { testOpenly } from "../rules/running-check.js";
import { isMisuse } from "../rules/verdict.js";
import { noteValid } from "./notes.js";

/** Call it inside `untracked`, with what `readable` gave. */
export function runInvariants(checked: CheckedClass, subject: object, call: Call): Breach | undefined {
  const breach = testOpenly(checked.invariants!, subject, call) as Breach | undefined;
  if (!breach) noteValid(targetOf(subject));
  return breach;
}

let isQuiet = false;

/** Whether `passesQuietly` is running. */
export const isTestingQuietly = (): boolean => isQuiet;

/**
 * Runs a check at a moment when the object may be invalid. Nothing is reported, not even for the other objects that a
 * validator calls, nor for a validator in a field that is not set yet. The next ordinary check reports those.
 */
export function passesQuietly(check: () => Breach | undefined): boolean {
  const wasQuiet = isQuiet;
  isQuiet = true;
  try {
    return !check();
  } catch (error) {
    if (isMisuse(error)) return false;
    throw error;
  } finally {
    isQuiet = wasQuiet;
  }
}

/** Tests a busy object quietly. */
export function isValid(checked: CheckedClass, self: object, member: string, args: Args, when: When): boolean {
  const [subject, call] = [readable(self), { member, args: Array.from(args), when }];
  return passesQuietly(() => untracked(() => runInvariants(checked, subject, call)));
}
