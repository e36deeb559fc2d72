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

/** A string, an `Error`, `{ success: false }`, or a falsy value other than `undefined` is a failure. */
export type Verdict = void | undefined | null | boolean | number | bigint | string | object;

/** A validator for a class whose instances are `T`. */
export type Validator<T> = (subject: T, call: Call) => Verdict;
