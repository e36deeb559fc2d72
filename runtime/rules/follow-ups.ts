// The two things that a check can return when it has not simply passed.
import type { Args, Check, FollowUp } from "../protocol.js";
import type { Actor, History } from "../report/failure.js";
import type { Call, When } from "../types.js";

/** The call during which a rule failed. */
export interface Occasion {
  self: unknown;
  member: string;
  args: Args;
  when: When;
  /** The error's stack starts at the caller of this function. */
  top: Function;
  returned?: unknown;
  thrown?: unknown;
  /** For a call that may have been suspended: how many violations had been reported when it began. */
  reportsBefore?: number;
  /** The guilty call has returned, and the error will reject a promise that its caller may never see. */
  inBackground?: boolean;
}

/** A rule that failed, before it is known in which call. */
export class Breach implements FollowUp {
  declare history?: History | undefined;
  declare actor?: Actor | undefined;

  constructor(
    /** Decides whether a breach of this rule is a violation, and reports it. */
    private readonly reporter: (breach: Breach, occasion: Occasion) => void,
    /** What the validator returned, or threw. */
    readonly result: unknown,
    readonly validatorThrew: boolean,
    /** The values of a condition's parts. */
    readonly values: unknown[] = [],
  ) {}

  raise(self: unknown, member: string, args: Args, when: When, returned?: unknown, top: Function = this.raise): void {
    this.report({ self, member, args, when, returned, top });
  }

  report(occasion: Occasion): void {
    this.reporter(this, occasion);
  }
}

/** The answer of a check that needs the `Call` and was not given it. It makes one, and runs the check again. */
export class Retry implements FollowUp {
  declare private readonly checkFor: (self: object) => Check | undefined;

  constructor(checkFor: (self: object) => Check | undefined) {
    this.checkFor = checkFor;
  }

  raise(self: object, member: string, args: Args, when: When, returned?: unknown, top: Function = this.raise): void {
    const breach = this.checkFor(self)?.test(self, callOf(member, args, when)) as Breach | undefined;
    breach?.report({ self, member, args, when, returned, top });
  }
}

/** Runs a check from the runtime, as built code does by itself. */
export function runCheck(check: Check, self: object, member: string, args: Args, when: When): Breach | undefined {
  const answer = check.test(self);
  if (answer === undefined || answer instanceof Breach) return answer;
  return check.test(self, callOf(member, args, when)) as Breach | undefined;
}

function callOf(member: string, args: Args, when: When): Call {
  // This is several times as fast as `Array.from`.
  const list = [];
  for (let index = 0; index < args.length; index++) list.push(args[index]);
  return { member, args: list, when };
}
