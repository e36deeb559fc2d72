import { isErrorObject, isPromise, orUndefined } from "../base/values.js";
import { errorText } from "./contents.js";
import type { Failure } from "./failure.js";
import { clip } from "./preview.js";

/** The way round a failure that often has an innocent cause. */
export function helpFor(failure: Failure): string | undefined {
  const { rule, member, args, when, suspended = [] } = failure;
  if (rule.kind !== "invariant") return undefined;
  const name = clip(member, 60);
  const isInvalidAtRest = when === "entry" && suspended.length === 0;
  const allow =
    isInvalidAtRest &&
    'if tests write fields to set a scene, set alreadyInvalid: "allow" (VALIDATED_BY_ALREADY_INVALID=allow)';
  const either = (...ways: (string | false | undefined)[]): string | undefined =>
    ways.filter(Boolean).join("; ") || undefined;

  if ((member === "constructor" && args.length === 0) || threwOnMissingField(failure))
    return either(
      "if a framework fills this object later, write ! after each such field, or tag the constructor or member @unvalidated",
      allow,
    );
  if (failure.actor?.role === "factory")
    return `if the object is finished only after ${name}() has made it, tag that function @unvalidated`;
  if (orUndefined(() => isPromise(failure.returned)))
    return `${name}() returned a promise, and was checked before that settled. To check it afterwards, make it async`;
  return either(
    failure.fromUntagged &&
      `if the class that ${name} comes from calls it while work is half done, tag this class @unvalidated [${name}]`,
    suspended.length > 0 &&
      "if a lock makes this state safe across an await, name the lock in the invariant, as in this.locked || …",
    isInvalidAtRest && `if ${name}() is meant to run before init() or after close(), tag it @unvalidated`,
    isInvalidAtRest &&
      "if the caller changed the state and this call mends it, tag the caller @revalidates with this object",
    allow,
  );
}

/** Each engine words this error in its own way, and all of them name the missing value. */
function threwOnMissingField({ validatorThrew, result }: Failure): boolean {
  return (
    validatorThrew && isErrorObject(result) && result.name === "TypeError" && /\bundefined\b/.test(errorText(result))
  );
}
