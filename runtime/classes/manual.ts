import { test } from "../report/failure.js";
import { report } from "../report/report.js";
import { attempt } from "../values.js";
import { chainAt, chainOf } from "./registry.js";

export function validate(self: object): void {
  const chain = chainOf(self);
  const frame = chain.enter(self, false);
  try {
    report(test(chain.check(), self, "validate", [], "manual"), validate);
  } finally {
    frame.self = undefined;
  }
}

export function isValidated(subject: unknown): boolean {
  const chains = () => [chainOf(subject), chainAt(typeof subject === "function" && subject.prototype)];
  return !!attempt(chains)?.some((chain) => chain.rules.length > 0);
}
