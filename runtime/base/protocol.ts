// What built code hands to the runtime. Built code outlives the release that wrote it, so this only ever grows.
import type { Call, Kind, When } from "./types.js";

/** A call's `arguments` object, or an array. It is copied only when something reads it. */
export type Args = ArrayLike<unknown>;

export type Class = Function & { prototype: object };

/** The part of a property that holds a function, as a descriptor names it. */
export type Slot = "value" | "get" | "set";

// Bits that say how a member differs from a plain public method.
export const SKIP_ENTRY = 1;
export const SKIP_EXIT = 2;
/** Both of those: it is never checked, but the calls that it makes count as nested. */
export const HOLD = 3;
/** Its body runs the rules that it inherits, so it needs no wrapper for them. */
export const INHERITS = 4;
/** It has no body to put checks in, so it needs a wrapper. */
export const BODILESS = 8;
export const ASYNC = 16;
export const GENERATOR = 32;
/** It skips checks because its objects may be invalid there: it is `@unvalidated`, or disposes of them. */
export const EXEMPT = 64;
/** It is meant to leave its object invalid: it is `@unvalidated exit`, or disposes of it. */
export const CLOSES = 128;
/** All the bits that bear on which checks a call has. */
export const SKIPS: number = HOLD | EXEMPT | CLOSES;

/**
 * Code that is checked like a method without being a public method of the object: a callback or a getter that does the
 * class's own work, a function that names the object in `@revalidates`, or the factory that made it.
 */
export type Role = "callback" | "getter" | "revalidates" | "factory";

/** One validator or condition, at one place. In its functions, `this` is the runtime's `Rule`. */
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
  /** It is a postcondition that reads `this`. */
  readsThis?: boolean;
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
  pick?: (...args: unknown[]) => unknown[];
  /**
   * Runs the rule. It is written out for each rule so that the engine sees one validator at each call site, and inlines
   * it. An invariant's one input is the `Call`, if the caller made one. For a postcondition this is the half that runs on
   * entry, and it returns a `Saved`.
   */
  test: (self: unknown, ...inputs: any[]) => FollowUp | undefined;
  /** The half of a postcondition that runs on exit. */
  after?: (saved: Saved, result: unknown) => FollowUp | undefined;
}

/** What a postcondition keeps from the entry of a call: its rule, the object, the parameters and each `old(x)`. */
export interface Saved {
  /** No parameter can have this name. */
  "its rule": Required<Pick<RuleSpec, "after">> & { spec: RuleSpec };
}

/**
 * `true` if a check is known to run it, and `false` until then. A plain getter under the option `getters` has `null`,
 * which never changes: the option asks for it to be checked.
 */
export type Reader = boolean | null;

export interface FactoryKind {
  /** It has `@revalidates result`. A static member that has not is excused wherever the constructor would be. */
  tagged?: boolean;
  /** It is `@unvalidated`, so its end checks nothing. */
  exempt?: boolean;
  /** Its code has a choice of ways, so it may give an object up, as after a failed parse. */
  branches?: boolean;
}

/** One rewritten class or function. */
export interface Spec {
  rules: RuleSpec[];
  /** The class's name in the source, which a minifier does not change. */
  name?: string;
  /** The class has no name of its own, so `name` is the one that the language would infer. */
  anonymous?: boolean;
  /** Its methods and constructor take part in invariant checks. */
  full?: boolean;
  /** An async member has a postcondition that reads `this`, so its members tell of each call, invariants or none. */
  countsCalls?: boolean;
  /** For each getter and callback that may compute a derived value: whether a check is known to run it. */
  readers?: Reader[];
  /**
   * An object's constructor, or `undefined` for one of Vue's proxies and for what cannot be read. It is written out for each class, because these
   * reads are fast only at a place that sees few kinds of object.
   */
  typeOf?: (self: unknown) => unknown;
  /** The bits of its constructor, or `"implicit"` when it has its parent's. */
  construct?: number | "implicit";
  /** The bits of the members that have any, those of its untagged ancestors in the same file included. */
  members?: [key: PropertyKey, bits: number, slot?: Slot][];
  /** The inherited members that `@unvalidated [name]` lists, with the checks that they skip. */
  exempt?: [name: string, bits: number][];
  /** The bits that `@unvalidated` gives its own members, and so gives their overrides. */
  unvalidated?: [key: PropertyKey, bits: number, slot?: Slot][];
  /** Decorators may call its methods before the constructor's body starts. */
  decorated?: boolean;
  /** Reads the fields that something else is expected to fill after `new`. */
  filledLater?: (self: object) => unknown[];
  /** Reads its `#private` fields, for reports. */
  privates?: (self: object) => Record<string, unknown>;
  /** The options of the same names. */
  entry?: boolean;
  getters?: boolean;
}

/** Anything that can check an object's invariants: a class's last rule, or something that stands in front of it. */
export interface Check {
  /** A validator is known to read the `Call`, so it is worth making one for `test`. */
  readonly readsCall?: boolean;
  /** Called in place of `test` by a call that skips its entry check. */
  begin?(self: object, member: string, args?: Args): void;
  /** If it needs `call` and did not get it, it runs no validator, and returns a follow-up that tries again with it. */
  test(self: object, call?: Call): FollowUp | undefined;
}

/**
 * What a check returns unless it has simply passed. Built code then tells it about the call. A passing check is told
 * nothing, which spares each call a list of its arguments.
 */
export interface FollowUp {
  /** An error's stack starts at the caller of `top`, which is this method unless another is given. */
  raise(self: unknown, member: string, args: Args, when: When, returned?: unknown, top?: Function): void;
}
