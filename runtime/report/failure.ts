import { chainOf } from "../classes/registry.js";
import type { Args, Check, History, Objection } from "../protocol.js";
import type { Rule } from "../rules/rule.js";
import type { Call, When } from "../types.js";
import { report } from "./report.js";

/** A failed check, on its way to a report. */
export class Failure implements Objection {
  declare self: unknown;
  declare member: string;
  declare args: Args;
  declare when: When;
  /** What the method threw. */
  declare thrown?: unknown;
  /** The count of reports when the call began, if it may have been suspended since. */
  declare since?: number;
  declare history?: History;

  constructor(
    readonly rule: Rule,
    /** What the validator returned, or threw. */
    readonly result: unknown,
    readonly validatorThrew: boolean,
    /** The values of a condition's parts. */
    readonly values: unknown[] = [],
  ) {}

  at(self: unknown, member: string, args: Args, when: When): this {
    return Object.assign(this, { self, member, args, when });
  }

  raise(self: unknown, member: string, args: Args, when: When): void {
    report(this.at(self, member, args, when), this.raise);
  }
}

/** The answer of a check that cannot run without knowing the call. With no `check`, it is the object's invariants. */
export class Question implements Objection {
  constructor(private readonly check?: Check) {}

  raise(self: object, member: string, args: Args, when: When): void {
    const check = this.check ?? chainOf(self).last;
    if (check) report(testWithCall(check, self, member, args, when), this.raise);
  }
}

function testWithCall(check: Check, self: object, member: string, args: Args, when: When): Failure | undefined {
  const call: Call = { member, args: [], when };
  for (let index = 0; index < args.length; index++) call.args.push(args[index]);
  return (check.test(self, call) as Failure | undefined)?.at(self, member, args, when);
}

/** Runs a check from the runtime, as rewritten code does by itself. */
export function test(
  check: Check | undefined,
  self: object,
  member: string,
  args: Args,
  when: When,
): Failure | undefined {
  const answer = check?.test(self);
  if (answer === undefined) return undefined;
  return answer instanceof Failure
    ? answer.at(self, member, args, when)
    : testWithCall(check!, self, member, args, when);
}
