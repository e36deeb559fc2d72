import type { Role, RuleSpec } from "../base/protocol.js";
import type { When } from "../base/types.js";

/** Stands for the value of a part of a condition that was not evaluated. */
export const UNEVALUATED: unique symbol = Symbol();

/** All that a report says, as plain data. */
export interface Failure {
  rule: RuleSpec;
  /** What the validator returned, or threw. */
  result: unknown;
  validatorThrew: boolean;
  /** The value of each of the rule's `parts`. */
  values: unknown[];
  /** What its `unchanged` found to have changed. */
  changes?: string[];

  target: unknown;
  className: string | undefined;
  member: string;
  args: unknown[];
  when: When;
  /** What a synchronous member returned, and what any member threw. */
  returned?: unknown;
  thrown?: unknown;

  // The rest is known only for invariants.
  /** The object's class is an untagged subclass that was adopted at run time, so its constructor has no check. */
  adopted?: boolean;
  /** The member comes from an ancestor that has no tags. */
  fromUntagged?: boolean;
  actor?: Actor | undefined;
  /** The async methods and generators of the object that are suspended. */
  suspended?: string[];
  /** How many notes had been made, on any object, when the call began. */
  since?: number;
  /** A member that has been reported since then. */
  brokenBy?: string | undefined;
  /** A callback or a getter that broke the object while an async call was suspended. */
  brokenIn?: { role: Role; member: string } | undefined;
  /** The guilty call has returned, and the error will reject a promise that its caller may never see. */
  inBackground?: boolean;
  history?: History;
}

/** The code that was running, where that is not a public method of the object. */
export interface Actor {
  role: Role;
  /** The class that the code is written in. A plain function has none. */
  className: string | undefined;
}

/** What sampling and `explain` know of the calls before the one that failed. */
export interface History {
  /** This call's number among the object's calls. */
  call: number;
  /** The last call after which the object was seen to be valid. */
  valid: { call: number; member: string } | undefined;
  /** Calls since then went unchecked. */
  gap: boolean;
  changes: string[] | undefined;
  /** A rerun with the same settings numbers the calls in the same way. */
  repeatable: boolean;
}
