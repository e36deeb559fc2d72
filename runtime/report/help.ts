import { isErrorObject, isPromise, orUndefined } from "../base/values.js";
import { errorText } from "./contents.js";
import type { Failure } from "./failure.js";
import { clip } from "./preview.js";

/** The way round a failure that often has an innocent cause. */
export function helpFor(failure: Failure): string | undefined {
  const { rule, member, args, when, suspended = [] } = failure;
  if (rule.kind !== "invariant") return undefined;
  const name = clip(member, 60);
  if ((member === "constructor" && args.length === 0) || threwOnMissingField(failure))
    return "if a framework fills this object later, write ! after each such field, or tag the constructor or member @unvalidated";
  if (orUndefined(() => isPromise(failure.returned)))
    return `${name}() returned a promise, and was checked before that settled. To check it afterwards, make it async`;

  const ways = [
    failure.fromUntagged &&
      `if the class that ${name} comes from calls it while work is half done, tag this class @unvalidated [${name}]`,
    // With a method suspended, the likelier cause is the race that the first line names.
    when === "entry" &&
      suspended.length === 0 &&
      "if the caller changed the state and this call mends it, tag the caller @revalidates with this object",
  ];
  return ways.filter(Boolean).join("; ") || undefined;
}

/** Each engine words this error in its own way, and all of them name the missing value. */
function threwOnMissingField({ validatorThrew, result }: Failure): boolean {
  return (
    validatorThrew && isErrorObject(result) && result.name === "TypeError" && /\bundefined\b/.test(errorText(result))
  );
}
