import { HOLD } from "./base/protocol.js";
import { orUndefined } from "./base/values.js";
import { targetOf } from "./base/vue.js";
import { classAt, classOf } from "./classes/registry.js";
import { prepare } from "./wrappers/install.js";

/** The object that `validate` is checking. */
let validating: object | undefined;

export const isValidating = (self: unknown): boolean => validating === targetOf(self);

export function validate(self: object): void {
  const tracker = prepare(classOf(self));
  const [outer, target] = [validating, targetOf(self)];
  const check = tracker.checkFor(self, target);
  if (!check) return;
  const call = tracker.enter(self, HOLD);
  try {
    validating = target;
    check.test(self)?.raise(self, "validate", [], "manual", undefined, validate);
  } finally {
    call.self = undefined;
    validating = outer;
  }
}

export function isValidated(subject: unknown): boolean {
  const classes = () => [classOf(subject), classAt(typeof subject === "function" && subject.prototype)];
  return !!orUndefined(classes)?.some((checked) => prepare(checked).checked.rules.length > 0);
}
