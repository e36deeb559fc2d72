// What a trace means. A violation is one of three things: rejected input, a finding, or a doubt. None is dropped.
import { SMALL, type Step, largestNumberIn, leavesOf, memberOf, needsOf } from "../program/program.js";
import { type Outcome, type Trace, type Violation, filterTrace } from "../program/trace.js";
import type { Status } from "../report/tally.js";
import type { Callable, Subject } from "../subject/model.js";
import { blamedIn, endsInStall, restsOnLock, violationIn } from "./overlap.js";

/** Why a failure may be no bug. assumptions.ts has a sentence for each. */
export type Reason =
  | "engine"
  | "stub"
  | "guess"
  | "inexact"
  | "unrepeated"
  | "guard"
  | "argument"
  | "shared"
  | "time"
  | "stateless"
  | "stall"
  | "unhandled";

/** A step that broke a contract, or in which the engine threw, a call stalled or a rejection went unhandled. It is a finding unless it has a `doubt`. */
export interface Failure {
  /** The index of the step. */
  at: number;
  /** What the call that is blamed for it called. */
  member: string;
  /** Names one way to fail: through which member, and by which rule. */
  signature: string;
  violation: Violation | undefined;
  doubt: Reason | undefined;
}

type Callables = Pick<Subject, "callables">;

const callableOf = ({ callables }: Callables, step: Step | undefined): Callable | undefined =>
  step?.kind === "call" ? callables[step.callable] : undefined;

/** The first violation decides, since any that follow in the same step come from the error that it threw. */
export function statusOf(subject: Callables, step: Step, outcome: Outcome): Status | "skipped" {
  const violation = violationIn(outcome);
  if (!violation) return outcome.ending === "returned" ? "completed" : outcome.ending;
  const { kind, when, check, excused } = violation;
  if (kind === "arguments" || kind === "precondition") return check === "own" ? "rejected" : "failed";
  // A stub that does not keep its contract is no fair input.
  if (violation.onStub) return "rejected";
  // The fields that are set on an entity after `new` are input, and its invariants are their rules.
  if (when === "manual" && callableOf(subject, step)?.fills) return "rejected";
  return kind === "invariant" && (when === "entry" || when === "manual") && excused ? "rejected" : "failed";
}

/** Whether a run cannot go on after a step. A call that was rejected halfway may have left its object half changed. */
export function endsRun(subject: Callables, step: Step, outcome: Outcome): boolean {
  const violation = violationIn(outcome);
  if (!violation) return false;
  const isHalfway = violation.check === "inner" && !callableOf(subject, step)?.makes;
  return isHalfway || statusOf(subject, step, outcome) === "failed";
}

/** The failures in a trace, each way to fail once. Only the last can be a violation. */
export function failuresIn(subject: Callables, trace: Trace): Failure[] {
  const failures = new Map<string, Failure>();
  let hasGuess = false;
  for (const [at, outcome] of trace.outcomes.entries()) {
    const step = trace.program.steps[at]!;
    hasGuess ||= takesGuess(subject, step);
    const violation = statusOf(subject, step, outcome) === "failed" ? violationIn(outcome) : undefined;
    // Given a value of the wrong type, or an object that is not ready for use, the engine is right to throw.
    const isEngineError = outcome.thrown?.by === "engine" && !outcome.violations && !hasGuess && !outcome.heldInvalid;
    const mishap = outcome.unhandled ? "unhandled" : endsInStall(trace, at) ? "stall" : undefined;
    if (!violation && !isEngineError && !mishap) continue;

    const upTo = filterTrace(trace, (_, index) => index <= at);
    const call = blamedIn(upTo) ?? step;
    const [member, isOwn] = [memberOf(call) ?? "", !!callableOf(subject, call)?.own];
    const way = violation?.validator ?? (isEngineError ? "throws" : mishap);
    const signature = `${isOwn ? "" : "argument "}${member} ${way}`;
    if (failures.has(signature) || (!violation && !isOwn)) continue;
    const ofError = isEngineError ? (restsOnStub(upTo) ? "stub" : "engine") : mishap;
    const doubt = violation ? doubtAbout(violation, upTo, isOwn, hasGuess) : ofError;
    failures.set(signature, { at, member, signature, violation, doubt });
  }
  return [...failures.values()];
}

function doubtAbout(violation: Violation, trace: Trace, isOwn: boolean, hasGuess: boolean): Reason | undefined {
  const { steps } = trace.program;
  const outcome = trace.outcomes.at(-1)!;
  const { read, place, thrown = outcome.thrown } = violation;
  if (thrown?.by === "guard") return "guard";
  if (!isOwn) return "argument";
  if (violation.onStub === "stale" || restsOnLock(trace)) return "stateless";
  if (read === "inexact" || (read === "infinite" && largestNumberIn(steps) > SMALL)) return "inexact";
  if (hasGuess && thrown?.isTypeError) return "guess";
  if (place && memberOf(steps.at(-1)!) === undefined) {
    if (outcome.waited && !outcome.firedTimer) return "time";
  } else if (place && !place.reached && reusesArgument(steps)) return "shared";
  return restsOnStub(trace) ? "stub" : undefined;
}

/** Whether a step passes a value for a parameter whose type was guessed. */
export function takesGuess(subject: Callables, step: Step): boolean {
  if (step.kind !== "call") return false;
  return callableOf(subject, step)!.parameters.some(({ guessed }, index) => guessed && index < step.args.length);
}

const restsOnStub = ({ outcomes }: Trace): boolean =>
  outcomes.some(({ stubCalls }) => stubCalls?.some(({ doubtful }) => doubtful));

/** Whether a program hands an object to one call, and uses it again in a later one. */
function reusesArgument(steps: Step[]): boolean {
  return steps.some(
    (step, index) =>
      step.kind === "call" &&
      leavesOf({ ...step, on: undefined }).some(
        (leaf) =>
          typeof leaf === "object" &&
          leaf.kind === "result" &&
          leaf.simpler === undefined &&
          steps.slice(index + 1).some((later) => needsOf(later).includes(leaf.step)),
      ),
  );
}

/** A trace that ends in its failure, and holds no step that did nothing. */
export interface Failed extends Trace {
  failure: Failure;
}

export function endingIn(subject: Callables, trace: Trace, failure: Failure): Failed {
  const counts = (outcome: Outcome, index: number): boolean =>
    index <= failure.at && !/rejected|skipped/.test(statusOf(subject, trace.program.steps[index]!, outcome));
  const kept = filterTrace(trace, counts);
  return { ...kept, failure: { ...failure, at: kept.outcomes.length - 1 } };
}

/** The part of a trace that fails in a given way, if any does. */
export function failingAs(subject: Callables, trace: Trace, signature: string): Failed | undefined {
  const failure = failuresIn(subject, trace).find((each) => each.signature === signature);
  return failure && endingIn(subject, trace, failure);
}
