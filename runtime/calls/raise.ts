import { CLOSES, type Spec } from "../base/protocol.js";
import { settings, switches } from "../base/settings.js";
import { orUndefined } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import { classAt, classOf, knownClass } from "../classes/registry.js";
import { report } from "../report/report.js";
import type { KnownFacts } from "../rules/follow-ups.js";
import { isTestingQuietly } from "./invariants.js";
import { note, notesOn } from "./notes.js";
import { isInsideRead } from "./readers.js";
import { type SuspendedCalls, suspendedOn } from "./suspended.js";
import { trackerOf } from "./tracker.js";
import { hasUnrewrittenCaller } from "./unrewritten-callers.js";

/** Decides whether a failed rule of `owner` is a violation. If it is, completes the failure and reports it. */
export function raise(owner: Spec, facts: KnownFacts, top: Function): void {
  if (switches.paused || isTestingQuietly()) return;
  const { rule, target: self, member } = facts;
  const isInvariant = rule.kind === "invariant";
  // The rules for a constructor's arguments run before there is an object, so they are given the class.
  const hasNoObject = member === "constructor" && typeof self === "function" && !isInvariant;
  const found = orUndefined(() => (rule.static || hasNoObject ? classAt((self as Function).prototype) : classOf(self)));
  const checked = found?.specs.includes(owner) ? found : undefined;
  const className = (checked ?? knownClass(owner))?.name;
  if (!isInvariant) return report({ ...facts, className, target: hasNoObject ? undefined : self }, top);

  const target = targetOf(self as object);
  // A method may be borrowed by a foreign object, or called on the prototype itself.
  if (!checked || knownClass(target) || hasUnrewrittenCaller(checked, target, facts)) return;
  if (facts.validatorThrew && isInsideRead(target, facts.result, facts.when)) return;
  const { report: earlier, exempt, callback } = notesOn(target) ?? {};
  const endsCall = facts.when === "exit" || facts.when === "throw";
  const since = endsCall ? (facts.since ?? trackerOf(checked).find(target)?.since) : undefined;
  const meanwhile = <Note extends { number: number }>(each?: Note): Note | undefined =>
    each && each.number > (since ?? Infinity) ? each : undefined;
  const suspended = suspendedOn(target);
  if (meanwhile(exempt) || (endsCall && facts.since !== undefined && suspended.some(mayHaveClosed))) return;
  if (settings.onViolation && earlier?.wasLogged) return;

  note(target, "report", { member, wasLogged: !!settings.onViolation });
  const more = {
    adopted: !checked.spec,
    fromUntagged: !facts.actor && checked.fromUntagged.has(member),
    // They did not cause what an exempt call has left.
    suspended: exempt && !endsCall ? [] : [...new Set(suspended.map((calls) => calls.member))],
    brokenBy: meanwhile(earlier)?.member,
    brokenIn: endsCall ? meanwhile(callback) : suspended.length > 0 ? callback : undefined,
  };
  report({ ...facts, className, ...more }, top);
}

/** An async `close()` that is not rewritten does not tell us when it goes on, so it can make no note until it ends. */
const mayHaveClosed = ({ bits, frameName }: SuspendedCalls): boolean => !!(bits & CLOSES) && frameName !== undefined;
