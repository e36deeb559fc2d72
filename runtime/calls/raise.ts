import type { Spec } from "../base/protocol.js";
import { settings, switches } from "../base/settings.js";
import { orUndefined } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import { classAt, classOf, knownClass } from "../classes/registry.js";
import { report } from "../report/report.js";
import type { KnownFacts } from "../rules/follow-ups.js";
import { lastReport, noteReport } from "./broken-objects.js";
import { suspendedOn } from "./suspended.js";
import { hasUnrewrittenCaller } from "./unrewritten-callers.js";

/** Decides whether a failed rule of `owner` is a violation. If it is, completes the failure and reports it. */
export function raise(owner: Spec, facts: KnownFacts, top: Function): void {
  if (switches.paused) return;
  const { rule, target: self, member } = facts;
  const isInvariant = rule.kind === "invariant";
  // The rules for a constructor's arguments run before there is an object, so they are given the class.
  const hasNoObject = member === "constructor" && typeof self === "function" && !isInvariant;
  const found = orUndefined(() => (rule.static || hasNoObject ? classAt((self as Function).prototype) : classOf(self)));
  const checked = found?.specs.includes(owner) ? found : undefined;
  const className = (checked ?? knownClass(owner))?.name;
  if (!isInvariant) return report({ ...facts, className, target: hasNoObject ? undefined : self }, top);

  const target = targetOf(self as object);
  const earlier = lastReport(target);
  // A method may be borrowed by a foreign object, or called on the prototype itself.
  if (!checked || knownClass(target) || hasUnrewrittenCaller(checked, target, facts)) return;
  if (settings.onViolation && earlier?.wasLogged) return;
  noteReport(target, member, !!settings.onViolation);
  const more = {
    adopted: !checked.spec,
    fromUntagged: !facts.actor && checked.fromUntagged.has(member),
    suspended: [...new Set(suspendedOn(target).map((calls) => calls.member))],
    brokenBy: earlier && earlier.number > (facts.reportsBefore ?? Infinity) ? earlier.member : undefined,
  };
  report({ ...facts, className, ...more }, top);
}
