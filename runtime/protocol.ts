// What rewritten code hands to the runtime. Built code outlives the release that wrote it, so this only ever grows.
import type { Rule } from "./rules/rule.js";
import type { Call, Kind, When } from "./types.js";

/** A call's `arguments` object, or an array. It is copied only when something reads it. */
export type Args = ArrayLike<unknown>;

/** The part of a property that holds a function, as a descriptor names it. */
export type Slot = "value" | "get" | "set";

/** Bits that say how a member differs from a plain public method. */
export const SKIP_ENTRY = 1;
export const SKIP_EXIT = 2;
/** Never checked, but the calls that it makes are nested. */
export const HOLD = 3;
/** Its body runs the rules that it inherits, so it needs no wrapper for them. */
export const INHERITS = 4;
/** It has no body to put checks in, so it needs a wrapper. */
export const BODILESS = 8;
export const ASYNC = 16;
export const GENERATOR = 32;

/** One validator or condition, at one place. */
export interface RuleSpec {
  kind: Kind;
  /** The validator or condition as written. */
  text: string;
  /** The tag's file, line and column. */
  at: string;
  /** The prose that follows it. */
  note?: string;
  /** The member whose calls it guards, if an override can inherit it. */
  member?: PropertyKey;
  slot?: Slot;
  static?: boolean;
  /** The member is not in this class's body, and is expected on an ancestor. */
  inherited?: boolean;
  /** The field or parameter that it guards. */
  subject?: PropertyKey;
  /** That parameter's position. */
  index?: number;
  /** The text of each part of a condition whose value is kept. */
  parts?: string[];
  /** Evaluates the validator's expression. */
  make?: () => unknown;
  /** Reads the names that may not be initialised when the first check is due. */
  needs?: () => unknown[];
  /** Turns a call's arguments into the inputs of `test`. */
  pick?: (this: Rule, ...args: unknown[]) => unknown[];
  /**
   * Runs the rule. It is written out for each rule so that the engine sees one validator per call site, and inlines
   * it. An invariant's one input is the call, if that is known. A postcondition runs on entry and gives a `Promised`.
   */
  test: (this: Rule, self: unknown, ...inputs: any[]) => Objection | undefined;
}

/**
 * What a check gives unless it passes. Only then is it told of the call, so that a passing check makes no list of
 * arguments.
 */
export interface Objection {
  raise(self: unknown, member: string, args: Args, when: When): void;
}

/** The rest of a postcondition, to be called with the result. */
export type Promised = (result: unknown) => Objection | undefined;

export interface Spec {
  rules: RuleSpec[];
  /** The class's name in the source, which a minifier does not change. */
  name?: string;
  /** The class has no name of its own, so `name` is the one that the language would infer. */
  anonymous?: boolean;
  /** Its methods and constructor take part in invariant checks. */
  full?: boolean;
  /** The bits of its constructor, or `"implicit"` when it has its parent's. */
  construct?: number | "implicit";
  /** The bits of the members that have any, those of its untagged ancestors in the same file included. */
  members?: [key: PropertyKey, bits: number, slot?: Slot][];
  /** Decorators may call its methods before the constructor's body starts. */
  decorated?: boolean;
  privates?: (self: object) => Record<string, unknown>;
  entry?: boolean;
  getters?: boolean;
}

/** What is known of the calls before the one that failed. */
export interface History {
  /** This call's number among the object's calls. */
  call: number;
  /** The last call after which the object was seen to be valid. */
  valid: { call: number; member: string } | undefined;
  /** Calls since then went unchecked. */
  gap: boolean;
  changes: string[] | undefined;
}

/** Anything that can check an object's invariants: a rule, or something that stands in front of one. */
export interface Check {
  /** Stands in for the entry check, where that is skipped. */
  begin?(self: object, member: string): void;
  /** Without `call`, one that needs it gives a `Question` before any validator has run. */
  test(self: object, call?: Call): Objection | undefined;
}
