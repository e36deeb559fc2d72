import type { Args, Check, History, Objection } from "../protocol.js";
import type { Rule } from "../rules/rule.js";
import type { When } from "../types.js";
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

/** The answer of a check that cannot run without knowing the call. It is told, and runs the check again. */
export class Question implements Objection {
  declare private readonly checkFor: (self: object) => Check | undefined;

  constructor(checkFor: (self: object) => Check | undefined) {
    this.checkFor = checkFor;
  }

  raise(self: object, member: string, args: Args, when: When): void {
    const failure = this.checkFor(self)?.test(self, { member, args: listOf(args), when }) as Failure | undefined;
    if (failure !== undefined) report(failure.at(self, member, args, when), this.raise);
  }
}

/** Several times as fast as `Array.from`, and a short list that nothing reads is never made. */
function listOf(args: Args): unknown[] {
  if (args.length < 2) return args.length === 0 ? [] : [args[0]];
  const list = [args[0], args[1]];
  for (let index = 2; index < args.length; index++) list.push(args[index]);
  return list;
}

/** Runs a check from the runtime, as rewritten code does by itself. */
export function test(
  check: Check | undefined,
  self: object,
  member: string,
  args: Args,
  when: When,
): Failure | undefined {
  let answer = check?.test(self);
  if (answer instanceof Question) answer = check!.test(self, { member, args: listOf(args), when });
  return (answer as Failure | undefined)?.at(self, member, args, when);
}
