// Whose invariants are being tested just now. The quickest checks do not say, since only a few callers need to know.
import type { Check, FollowUp } from "../base/protocol.js";
import type { Call } from "../base/types.js";
import { targetOf } from "../base/vue.js";

let subject: object | undefined;

export const isBeingChecked = (target: object): boolean => subject !== undefined && targetOf(subject) === target;

/** Runs a check so that `isBeingChecked` knows of it. */
export function testOpenly(check: Check, self: object, call: Call | undefined): FollowUp | undefined {
  const outer = subject;
  subject = self;
  try {
    return check.test(self, call);
  } finally {
    subject = outer;
  }
}

/** A check that always runs so. */
export class OpenCheck implements Check {
  constructor(private readonly check: Check) {}

  get readsCall(): boolean {
    return !!this.check.readsCall;
  }

  test(self: object, call?: Call): FollowUp | undefined {
    return testOpenly(this.check, self, call);
  }
}
