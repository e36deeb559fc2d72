// What is known of the tagged interfaces and type aliases that a subject's arguments have.
import type { Literals, Pattern, Shape } from "./model.js";

/** The rules of one type, or with `answer` those for the result of one of its methods. */
export interface Contract {
  name: string;
  /** The namespace of its module, as an index into the subject's `exports`. */
  module: number;
  /** The name under which that module exports it, if it does. */
  exported: string | undefined;
  /** It has rules that a value can be tested against with no call. */
  testsValues: boolean;
  /** Its rules for the input of calls, each as `member: rule`. */
  inputs: string[];
  /** Its methods that have postconditions. */
  promising: string[];
  hints: Hint[];
  /** `posts` are those of the method's postconditions that read nothing of the call but its result. */
  answer?: { member: string; posts: string[] };
}

/** What a rule seems to ask of the part of a value at `path`. It steers a draw, and the rule itself decides. */
export interface Hint {
  path: string[];
  literals: Literals;
  patterns: Pattern[];
  /** Indexes into the subject's `schemas`. */
  schemas: number[];
  bound?: Bound | undefined;
}

export interface Bound {
  operator: "<" | "<=" | ">" | ">=" | "===";
  limit: number;
}

/**
 * Where contracts stand in a type as it is written. A shape cannot hold that, since to the compiler an alias of `number`
 * is `number`. Each number is an index into the subject's `contracts`.
 */
export interface Written {
  contracts?: number[];
  /** For the members of a union, or of an alias's own type. */
  options?: [shape: Shape, written: Written][];
  key?: Written | undefined;
  item?: Written | undefined;
  /** By the name of a field, or the position in a tuple. */
  parts?: Record<string, Written | undefined>;
  returns?: Written | undefined;
  /** For a method with postconditions on its result. If those read a parameter, a constant result may not do. */
  answer?: { contract: number; readsParameter: boolean };
}

/** The name under which the explored copy of a module exports a type that the module itself does not. */
export const hiddenName = (name: string): string => `explored$${name}`;

export const lacksTag = (type: string): string =>
  `It implements ${type}, but is not held to that contract. Tag the class with @validatedBy {@link ${type}}.`;
