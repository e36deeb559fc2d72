import { settings, switches } from "../base/settings.js";
import { isPromise, orUndefined } from "../base/values.js";
import { targetOf } from "../base/vue.js";
import { classAt, classOf, knownClass } from "../classes/registry.js";
import { report } from "../report/report.js";
import type { Breach, Occasion } from "../rules/follow-ups.js";
import type { Rule } from "../rules/rule.js";
import { lastReport, noteReport } from "./broken-objects.js";
import { suspendedOn } from "./suspended.js";
import { hasUnrewrittenCaller } from "./unrewritten-callers.js";

/** Decides whether a failed rule is a violation. If it is, gathers what is known into plain data, and reports that. */
export function raise(rule: Rule, breach: Breach, occasion: Occasion): void {
  if (switches.paused) return;
  const { spec, owner } = rule;
  const { self, member, when } = occasion;
  const isInvariant = spec.kind === "invariant";
  // The rules for a constructor's arguments run before there is an object, so they are given the class.
  const hasNoObject = member === "constructor" && typeof self === "function" && !isInvariant;
  const found = orUndefined(() => (spec.static || hasNoObject ? classAt((self as Function).prototype) : classOf(self)));
  const checked = found?.specs.includes(owner) ? found : undefined;
  const target = targetOf(self as object);

  const earlier = isInvariant ? lastReport(target) : undefined;
  if (isInvariant) {
    // A method may be borrowed by a foreign object, or called on the prototype itself.
    if (!checked || knownClass(target) || hasUnrewrittenCaller(checked, target, occasion)) return;
    if (settings.onViolation && earlier?.wasLogged) return;
    noteReport(target, member, !!settings.onViolation);
  }

  const { result, validatorThrew, values, history, actor } = breach;
  const failure = {
    rule: spec,
    result,
    validatorThrew,
    values,
    target: hasNoObject ? undefined : self,
    className: (checked ?? knownClass(owner))?.name,
    adopted: isInvariant && !checked!.spec,
    member,
    args: Array.from(occasion.args),
    when,
    thrown: occasion.thrown,
    returnedPromise: !!orUndefined(() => isPromise(occasion.returned)),
    fromUntagged: !actor && !!checked?.fromUntagged.has(member),
    actor,
    suspended: isInvariant ? [...new Set(suspendedOn(target).map((calls) => calls.member))] : [],
    brokenBy: earlier && earlier.number > (occasion.reportsBefore ?? Infinity) ? earlier.member : undefined,
    history,
  };
  report(failure, occasion.top, !!occasion.inBackground);
}
