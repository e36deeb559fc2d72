import { ASYNC } from "../base/protocol.js";
import { descriptor, parentOf } from "../base/values.js";
import type { CheckedClass } from "../classes/checked-class.js";
import { knownClass } from "../classes/registry.js";
import type { KnownFacts } from "../rules/follow-ups.js";
import { frameNameOf, kindOf } from "./function-kind.js";
import { countRunning } from "./stack.js";
import { suspendedOn } from "./suspended.js";
import { trackerOf } from "./tracker.js";

/**
 * Whether a call whose check failed is in truth nested, in code that is not rewritten and so cannot mark its object as
 * busy: a constructor, or an async method after an `await`. A break that lasts is still found, at the end of that async
 * method or on the entry of the next call.
 */
export function hasUnrewrittenCaller(checked: CheckedClass, target: object, facts: KnownFacts): boolean {
  const { target: self, member, when } = facts;
  if (when === "manual" || member === "constructor") return false;
  if (trackerOf(checked).construction.mayInclude(target)) return true;

  const suspended = suspendedOn(target);
  const wrapped = suspended.flatMap(({ frameName }) => frameName ?? []);
  const behindSuper = suspended.length > 0 ? unwrappedAsyncMethods(target) : [];
  if (wrapped.length + behindSuper.length === 0) return false;
  const count = countRunning(self as object);
  // The failing call has a frame of its own, which may bear the name of the method that it overrides.
  return wrapped.some((name) => count(name) > 0) || behindSuper.some((name) => count(name) > +(name === member));
}

/** The async methods of the ancestors that are not rewritten. A call through `super` reaches them past any wrapper. */
function unwrappedAsyncMethods(target: object): string[] {
  const names: string[] = [];
  for (let owner = parentOf(target); owner; owner = parentOf(owner)) {
    const checked = knownClass(owner);
    if (checked?.invariants || checked?.spec?.full) continue;
    for (const key of Object.getOwnPropertyNames(owner)) {
      const { value } = descriptor(owner, key)!;
      if (typeof value === "function" && kindOf(value) & ASYNC) names.push(frameNameOf(value));
    }
  }
  return names;
}
