// A trace is what happened when a program ran. It is plain data, and holds facts alone: judge/ says what they mean.
import type { Kind, When } from "../../../runtime/base/types.js";
import type { Source } from "./chance.js";
import type { Hop, Program } from "./program.js";

export interface Trace {
  /** As far as it ran. */
  program: Program;
  /** One for each step. */
  outcomes: Outcome[];
  /** The code read the time or set a timer. */
  usedClock: boolean;
  /** It read `performance.now()`. */
  usedUptime?: boolean;
  /** The random functions that the code called. */
  chance: Source[];
}

/** What happened in one step. */
export interface Outcome {
  /** A step is `pending` if its promise did not settle, and `skipped` if a value that it needs was never made. */
  ending: "returned" | "threw" | "pending" | "skipped";
  thrown?: Thrown;
  /** In the order in which they were raised. */
  violations?: Violation[];
  /** When the engine threw, the program held an object that was invalid by right, as one is before its `init()`. */
  heldInvalid?: boolean;
  /** The methods that were called on stubs which have `doubtful` ones, each once. */
  stubCalls?: { method: string; doubtful: boolean }[];
  /** A stub was used as a lock would be. */
  locked?: boolean;
  /** The branches of the subject that ran. Only a replay notes them step by step. */
  branches?: number[];
  awaited?: boolean;
  /** It gave a promise, and the program went on. */
  started?: boolean;
  /** The invariants that did not hold while other calls were under way. Nothing was thrown for these. */
  passing?: Violation[];
  /** The started calls that ended in it, by the ids of their steps. */
  ended?: { step: number; thrown?: Thrown }[];
  /** Those that had not, though no answer and no timer was left to wait for. */
  stalled?: number[];
  /** A promise rejected in it, and nothing handled that. */
  unhandled?: Thrown;
  /** For an answer: the number of the call that got it, from 1. */
  nth?: number;
  /** The simulated time that passed in it, if any could. */
  waited?: number;
  /** A timer of the user's code fired in it. */
  firedTimer?: boolean;
  /** It gave an iterator, which was read to its end, or else for `MOST_ITEMS`. */
  drained?: { async: boolean; whole: boolean };
  /** For a maker that takes an argument: whether it read `subject`, and the index of each item that it picked. */
  asked?: { subject: boolean; picks: number[] };
}

export interface Thrown {
  /** Its first line. */
  text: string;
  /** The JavaScript `engine` throws when code reads a property of `undefined`, and the `guard` when it writes a file. */
  by: "code" | "engine" | "guard";
  isTypeError: boolean;
}

/** A broken rule. `className` and `member` are those of the call that was checked, which may be an inner one. */
export interface Violation {
  kind: Kind;
  when: When;
  className: string | undefined;
  member: string;
  validator: string;
  /**
   * - `own`: a check of the step's own call, or of a constructor to which that handed its arguments
   * - `inner`: a check of a call that the user's code made
   * - `sweep`: the validation of objects that follows each step
   */
  check: "own" | "inner" | "sweep";
  /** The object was left invalid by something that may do so, such as an `@unvalidated` member or a suspended call. */
  excused?: boolean;
  /**
   * The rule is one of a stub's, from the interface that it stands for. It is `stale` if it reads the stub's
   * state, which an earlier call might have changed in a real object.
   */
  onStub?: "fair" | "stale";
  /** What the checked call threw. */
  thrown?: Thrown;
  /** The rule read a number that is too great to be exact, or else it is a postcondition and read `Infinity`. */
  read?: "inexact" | "infinite";
  /** The error never came back to the step: the code caught it, or it was thrown in the background. */
  caught?: boolean;
  /** For a sweep: the way to the object from the result of a step, and whether this step could reach it. */
  place?: { step: number; path: Hop[]; reached: boolean };
  /** The runtime's report, if it was asked for. */
  report?: { headline: string; details: Detail[] };
}

/** A labelled part of a report, such as `changed` or `tag`. */
export interface Detail {
  label: string;
  lines: string[];
}

/** The trace with only the steps that `keeps` picks. */
export function filterTrace(trace: Trace, keeps: (outcome: Outcome, index: number) => boolean): Trace {
  const kept = trace.outcomes.map(keeps);
  return {
    ...trace,
    program: { ...trace.program, steps: trace.program.steps.filter((_, index) => kept[index]) },
    outcomes: trace.outcomes.filter((_, index) => kept[index]),
  };
}
