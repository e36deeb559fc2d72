// The two things that a check can return when it has not simply passed.
import type { Args, Check, FollowUp } from "../base/protocol.js";
import type { Call, When } from "../base/types.js";
import { Baseline } from "../report/baseline.js";
import type { Failure } from "../report/failure.js";

/** The part of a failure that the rule and the call know. The rest is looked up once it proves to be a violation. */
export type KnownFacts = Omit<
  Failure,
  "className" | "adopted" | "fromUntagged" | "suspended" | "brokenBy" | "brokenIn"
>;

/** A rule that failed, on its way up to the call. Each layer adds the facts that it knows. */
export class Breach implements FollowUp {
  constructor(
    readonly facts: Omit<KnownFacts, "target" | "member" | "args" | "when">,
    private readonly report: (facts: KnownFacts, top: Function) => void,
  ) {}

  add(facts: Partial<KnownFacts>): this {
    Object.assign(this.facts, facts);
    return this;
  }

  /** Adds what the `unchanged` calls of its condition found. */
  addChanges(...baselines: unknown[]): this {
    return this.add({ changes: baselines.flatMap((each) => (each instanceof Baseline ? each.changes : [])) });
  }

  raise(target: unknown, member: string, args: Args, when: When, returned?: unknown, top: Function = this.raise): void {
    this.report({ ...this.facts, target, member, args: Array.from(args), when, returned }, top);
  }
}

/** The answer of a check that needs the `Call` and was not given it. It makes one, and runs the check again. */
export class Retry implements FollowUp {
  constructor(private readonly checkFor: (self: object) => Check | undefined) {}

  raise(self: object, member: string, args: Args, when: When, returned?: unknown, top: Function = this.raise): void {
    runCheck(this.checkFor(self), self, member, args, when)?.raise(self, member, args, when, returned, top);
  }
}

/** Runs a check with the `Call`, so that its answer is final. */
export function runCheck(
  check: Check | undefined,
  self: object,
  member: string,
  args: Args,
  when: When,
  thrown?: unknown,
): Breach | undefined {
  // This is several times as fast as `Array.from`.
  const call: Call = { member, args: [], when };
  for (let index = 0; index < args.length; index++) call.args.push(args[index]);
  return check?.test(self, call, thrown) as Breach | undefined;
}
