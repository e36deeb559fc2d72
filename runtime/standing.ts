// For `validated-by explore`, which validates objects between calls, and must know which may be invalid then.
import { SKIP_ENTRY, SKIP_EXIT } from "./base/protocol.js";
import { targetOf } from "./base/vue.js";
import { hasSuspendedAsyncCall } from "./calls/suspended.js";
import { isUnfinished } from "./calls/unfinished.js";
import { classOf } from "./classes/registry.js";

/** What a class with invariants allows its objects. */
export interface Standing {
  /** A new object may be invalid: its constructor is exempt, or it has fields to fill later or an `init()` to call. */
  mayStartInvalid: boolean;
  /** The members that may leave an object invalid. */
  exemptMembers: PropertyKey[];
  /** Whether an async call, or a factory, is still at work on an object. */
  isBusy(object: object): boolean;
}

const isBusy = (object: object): boolean => hasSuspendedAsyncCall(targetOf(object)) || isUnfinished(targetOf(object));

/** It is `undefined` for an object that has no invariants. */
export function standingOf(object: object): Standing | undefined {
  const { invariants, specs, declarations } = classOf(object);
  if (!invariants) return undefined;
  const tagged = declarations.flatMap(({ unvalidated = [], exempt = [] }) => [...unvalidated, ...exempt]);
  const disposers = [Symbol.dispose, Symbol.asyncDispose].filter((key) => key && key in object);
  return {
    mayStartInvalid:
      tagged.some(([, bits]) => bits & SKIP_ENTRY) ||
      specs.some(({ construct, filledLater }) => filledLater || Number(construct) & SKIP_EXIT),
    exemptMembers: [...tagged.flatMap(([key, bits]) => (bits & SKIP_EXIT ? [key] : [])), ...disposers],
    isBusy,
  };
}
