// Takes the steps that were drawn, counts them, and keeps what they made for later ones.
import { endsRun, statusOf } from "../../judge/judge.js";
import { type Result, type Step, needsOf, resultOf } from "../../program/program.js";
import type { Outcome } from "../../program/trace.js";
import { type MemberTally, type Status, memberTally, narrow } from "../../report/tally.js";
import { isSameState } from "../../run/objects.js";
import type { Callable, Shape } from "../../subject/model.js";
import { NUMBER, STRING } from "../../subject/shapes.js";
import type { Drawing } from "../../values/drawing.js";
import { attemptsAt } from "../../values/instance.js";
import { addToPool } from "../../values/result.js";
import { drawCall } from "./calls.js";
import type { Knowledge } from "./knowledge.js";
import { type Target, isWorthWatching, record, reviseGuesses } from "./learning.js";

/** A run under way. */
export interface Run {
  knowledge: Knowledge;
  drawing: Drawing;
  /** The steps that did something, and what happened in each. */
  steps: Step[];
  outcomes: Outcome[];
  /** The members that have been called, and not rejected. */
  called: Set<string>;
  /** The object is compared before and after each call. That is slow, so few runs do it. */
  watches: boolean;
  /** A contract was broken, or the engine threw. */
  mayHaveFailed: boolean;
  over: boolean;
}

/** There is a promise only if a step had to be awaited, since to await between other steps would change the program. */
export type Waiting = Promise<void> | undefined;

export function takeCall(run: Run, target: Target, on: Result | undefined): Waiting {
  const { drawing, knowledge } = run;
  const { runner } = knowledge;
  const { tally } = target;
  const noteLack = (): void => void (drawing.lacking && (tally.obstacle ??= { cause: "lack", lack: drawing.lacking }));
  target.chosen++;
  drawing.prerequisites = [];
  drawing.lacking = undefined;
  const [step, difficulty] = drawCall(drawing, target, on, knowledge.shared);
  if (!step) return void noteLack();

  const before = on && (run.watches || isWorthWatching(target)) ? runner.stateOf(on) : undefined;
  return takeSteps(run, step, (status) => {
    if (status === "skipped") return noteLack();
    record(target, step, status, difficulty, drawing.random);
    reviseGuesses(target, drawing.subject, drawing.random);
    if (!before || status !== "completed") return;
    target.watched++;
    if (isSameState(before, runner.stateOf(on!))) return;
    target.writes = true;
    const isNew = (id: number): boolean => drawing.prerequisites.some((each) => each.step.id === id);
    target.takesNewValues ||= needsOf({ ...step, on: undefined }).every(isNew);
    tally.worksAfter = narrow(tally.worksAfter, run.called);
  });
}

/** Takes the drawing's prerequisites from `from` on, and then `last`, whose status goes to `then`. */
export function takeSteps(run: Run, last?: Step, then?: (status: Status | "skipped") => void, from = 0): Waiting {
  const { prerequisites, subject } = run.drawing;
  for (let index = from; index <= prerequisites.length && !run.over; index++) {
    const step = prerequisites[index]?.step ?? last;
    if (!step) break;
    const finish = (outcome: Outcome): void => {
      const status = statusOf(subject, step, outcome);
      if (step === last) then?.(status);
      if (status !== "skipped") keep(run, step, outcome, status, prerequisites[index]?.makes);
    };
    const outcome = run.knowledge.runner.perform(step);
    if (outcome instanceof Promise) return outcome.then(finish).then(() => takeSteps(run, last, then, index + 1));
    finish(outcome);
  }
  return undefined;
}

function keep(run: Run, step: Step, outcome: Outcome, status: Status, makes: Shape | undefined): void {
  const { drawing, knowledge } = run;
  const { tally, request, supplies } = knowledge;
  const callable = step.kind === "call" ? drawing.subject.callables[step.callable] : undefined;
  if (step.kind === "make") count(memberTally(tally, `make.${step.name}`), status, outcome);
  else if (callable?.own) count(memberTally(tally, callable.name), status, outcome);
  if (callable || step.kind === "make") tally.calls++;
  run.over = endsRun(drawing.subject, step, outcome) || tally.calls >= request.calls;
  run.mayHaveFailed ||= status === "failed" || outcome.thrown?.by === "engine";
  if (makes?.name && status !== "completed") drawing.lacking = { type: makes.name, cause: causeIn(outcome) };
  if (status === "rejected") return;
  run.steps.push(step);
  run.outcomes.push(outcome);
  if (callable?.own && !callable.makes) run.called.add(callable.name);
  if (status !== "completed") return;

  const made = makes ?? callable?.makes;
  const result = resultOf(step.id);
  const value = made && supplies.peek(result);
  if (made && value != null) {
    addToPool(drawing, made, { result, value, issued: false });
    if (made.kind === "made") attemptsAt(drawing, made).given++;
  }
  if (callable?.own) keepOffers(drawing, callable, step.id);
}

function causeIn({ thrown, violations }: Outcome): string {
  if (violations) return `the call that makes one broke ${violations[0]!.validator}`;
  return `the call that makes one ${thrown ? `threw ${thrown.text}` : "never ended"}`;
}

function count(member: MemberTally, status: Status, { thrown, violations }: Outcome): void {
  member[status]++;
  if (status === "completed") return;
  const violation = violations?.[0];
  if ((violation?.thrown ?? thrown)?.by === "guard") member.obstacle = { cause: "denied" };
  if (member.completed > 0 || member.obstacle?.cause === "denied" || status === "failed") return;
  if (violation?.onStub) member.obstacle = { cause: "stub", detail: violation.validator };
  else if (violation)
    member.obstacle = { cause: violation.kind === "invariant" ? "invalid" : "rule", detail: violation.validator };
  else member.obstacle = thrown ? { cause: "threw", detail: thrown.text } : { cause: "pending" };
}

/** Pools the parts of a call's result that later calls could take. */
function keepOffers(drawing: Drawing, { offers }: Callable, step: number): void {
  for (const { path, shape } of offers) {
    const result: Result = { kind: "result", step, path };
    const value = drawing.supplies.peek(result);
    // What has no type is kept under the one that it turns out to have.
    const kept = shape.kind !== "any" ? shape : typeof value === "string" ? STRING : NUMBER;
    if (isWorthKeeping(drawing, value, kept)) addToPool(drawing, kept, { result, value, issued: true });
  }
}

/** A number such as -1 or `NaN` would be as odd an argument for having come from the subject. */
function isWorthKeeping({ strings }: Drawing, value: unknown, { kind }: Shape): boolean {
  if (typeof value === "number")
    return Number.isSafeInteger(value) && value >= 0 && (kind === "number" || kind === "made");
  if (typeof value === "string")
    return value.length > 0 && value.length <= 64 && !strings.includes(value) && (kind === "string" || kind === "made");
  return typeof value === "object" && value !== null && (kind === "object" || kind === "made");
}
