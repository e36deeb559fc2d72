import type { ViolationError } from "./report/violation-error.js";

/** The moment of a check. `"manual"` is a call to `validate(object)`. */
export type When = "entry" | "exit" | "throw" | "manual";

export type Kind = "invariant" | "arguments" | "precondition" | "postcondition";

/** The second argument of a class's validator. */
export interface Call {
  /** The member that was called: `"constructor"` for a constructor, `"validate"` for `validate(object)`. */
  member: string;
  args: unknown[];
  when: When;
}

/** A string, an `Error`, or a falsy value other than `undefined` is a failure. */
export type Verdict = void | undefined | null | boolean | number | bigint | string | object;

/** A validator for a class whose instances are `T`. */
export type Validator<T> = (subject: T, call: Call) => Verdict;

export interface Settings {
  /** Called in place of throwing, once each time that an object goes from valid to invalid. */
  onViolation?: ((error: ViolationError) => void) | undefined;
  /** Checks every early call on an object, and later ones ever more rarely. */
  sampling?: boolean | undefined;
  /** The calls to check in full and report the changes of: `all`, `Graph`, `Graph.addEdge`, `Graph:120-127`. */
  explain?: string | boolean | undefined;
}
