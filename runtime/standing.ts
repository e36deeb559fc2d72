// For `validated-by explore`, which validates objects between calls, and must know which may be invalid then.
import { SKIP_EXIT } from "./base/protocol.js";
import { targetOf } from "./base/vue.js";
import { hasSuspendedAsyncCall } from "./calls/suspended.js";
import { classOf } from "./classes/registry.js";

/** What a class with invariants allows its objects. */
export interface Standing {
  /** Its constructor may leave an object invalid, or leave fields to be filled later. */
  mayStartInvalid: boolean;
  /** The members that may leave an object invalid. */
  exemptMembers: PropertyKey[];
  /** Whether an async call is under way on an object. */
  isSuspended(object: object): boolean;
}

const isSuspended = (object: object): boolean => hasSuspendedAsyncCall(targetOf(object));

/** It is `undefined` for an object that has no invariants. */
export function standingOf(object: object): Standing | undefined {
  const { invariants, specs } = classOf(object);
  if (!invariants) return undefined;
  const leaving = specs.filter((spec) => spec.mayBeLeftInvalid);
  const listed = leaving.flatMap(({ members = [], exempt = [] }) => [...members, ...exempt]);
  const { dispose, asyncDispose } = Symbol as { dispose?: symbol; asyncDispose?: symbol };
  return {
    mayStartInvalid: specs.some(({ construct, filledLater }) => !!filledLater || !!(Number(construct) & SKIP_EXIT)),
    exemptMembers: [
      ...listed.flatMap(([key, bits]) => (bits & SKIP_EXIT ? [key] : [])),
      ...[dispose, asyncDispose].flatMap((key) => (key && key in object ? [key] : [])),
    ],
    isSuspended,
  };
}
