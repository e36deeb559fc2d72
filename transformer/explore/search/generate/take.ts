// Takes the steps that were drawn, counts them, and keeps what they made for later ones.
import { endsRun, statusOf } from "../../judge/judge.js";
import { stalledIn } from "../../judge/overlap.js";
import { type Result, type Step, needsOf, resultOf } from "../../program/program.js";
import type { Outcome, Thrown, Trace } from "../../program/trace.js";
import { type MemberTally, type Status, memberTally, narrow } from "../../report/tally.js";
import { asyncMethodsIn, isSameState, takesNothing } from "../../run/objects.js";
import type { Callable, Shape } from "../../subject/model.js";
import { NUMBER, STRING } from "../../subject/shapes.js";
import { asyncMethodsOf } from "../../values/control.js";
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
  /** The functions that members have returned, and that are still to be called. */
  returned: Result[];
  /** All that they have returned. */
  functions?: Set<unknown>;
  /** The object is compared before and after each call. That is slow, so few runs do it. */
  watches: boolean;
  /** A step may be a failure. */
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
  if (runner.schedule.kind) step.started = true;

  const before = on && (run.watches || isWorthWatching(target)) ? runner.stateOf(on) : undefined;
  return takeSteps(run, step, (status, { awaited, started }) => {
    if (status === "skipped") return noteLack();
    if (awaited || started) target.isAsync = knowledge.tally.metAsync = true;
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

/** Takes a step that needs no other. */
export function takeStep(run: Run, step: Step): Waiting {
  run.drawing.prerequisites = [];
  return takeSteps(run, step);
}

/** Calls one of the functions that members have returned. */
export function callReturned(run: Run): Waiting {
  const { drawing, returned, knowledge } = run;
  const callee = returned.splice(drawing.random.below(returned.length), 1)[0]!;
  return takeStep(run, { id: drawing.nextId++, kind: "invoke", callee, started: !!knowledge.runner.schedule.kind });
}

type Then = (status: Status | "skipped", outcome: Outcome) => void;

/** Takes the drawing's prerequisites from `from` on, and then `last`, whose status goes to `then`. */
export function takeSteps(run: Run, last?: Step, then?: Then, from = 0): Waiting {
  const { prerequisites, subject } = run.drawing;
  for (let index = from; index <= prerequisites.length && !run.over; index++) {
    const step = prerequisites[index]?.step ?? last;
    if (!step) break;
    const finish = (outcome: Outcome): void => {
      const status = statusOf(subject, step, outcome);
      if (step === last) then?.(status, outcome);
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
  const { tally, request } = knowledge;
  const callable = step.kind === "call" ? drawing.subject.callables[step.callable] : undefined;
  if (step.kind === "make") count(memberTally(tally, `make.${step.name}`), status, outcome);
  else if (callable?.own && (!outcome.started || outcome.violations))
    count(memberTally(tally, callable.name), status, outcome);
  if (callable || step.kind === "make") tally.calls++;
  run.over = endsRun(drawing.subject, step, outcome) || tally.calls >= request.calls;
  run.mayHaveFailed ||=
    status === "failed" || outcome.thrown?.by === "engine" || !!(outcome.unhandled ?? outcome.stalled);
  if (makes?.name && status !== "completed") drawing.lacking = { type: makes.name, cause: causeIn(outcome) };
  if (status === "rejected") return;
  run.steps.push(step);
  run.outcomes.push(outcome);
  if (callable?.own && !callable.makes) run.called.add(callable.name);
  if (outcome.ended) for (const { step: id, thrown } of outcome.ended) keepEnded(run, id, thrown);
  if (status === "completed" && !outcome.started) keepResult(run, step, callable, makes);
}

/** Counts a started call that has ended. */
function keepEnded(run: Run, id: number, thrown: Thrown | undefined): void {
  const step = run.steps.find((each) => each.id === id);
  if (step?.kind !== "call") return;
  const outcome: Outcome = { ending: thrown ? "threw" : "returned", thrown };
  count(memberTally(run.knowledge.tally, step.member), thrown ? "threw" : "completed", outcome);
  if (!thrown) keepResult(run, step, run.drawing.subject.callables[step.callable], undefined);
}

/** Counts the calls that stalled in a program that made one at a time. */
export function countStalled({ tally }: Knowledge, trace: Trace): void {
  for (const member of stalledIn(trace)) count(memberTally(tally, member), "pending", { ending: "pending" });
}

function keepResult(run: Run, step: Step, callable: Callable | undefined, makes: Shape | undefined): void {
  const { drawing } = run;
  const { supplies, runner } = run.knowledge;
  const made = makes ?? callable?.makes;
  const result = resultOf(step.id);
  const value = made && supplies.peek(result);
  if (made && value != null) {
    addToPool(drawing, made, { result, value, issued: false });
    if (made.kind === "made") attemptsAt(drawing, made).given++;
  }
  if (callable?.own) {
    keepOffers(drawing, callable, step.id);
    keepFunction(run, result, runner.resultOf(step.id));
  } else if (runner.schedule.kind && (!made || made !== drawing.subject.instance)) holdMethods(drawing, step, made);
}

/** What a function takes is not known, so only one that takes nothing is called. */
function keepFunction(run: Run, result: Result, value: unknown): void {
  if (typeof value !== "function" || run.functions?.has(value) || !takesNothing(value)) return;
  (run.functions ??= new Set()).add(value);
  run.returned.push(result);
  if (run.drawing.limits.wide && run.drawing.random.chance(0.5)) run.returned.push(result);
}

/** Lets the schedule answer the async methods of what a maker gave, or of the project's own class for an interface. */
function holdMethods(drawing: Drawing, step: Step, made: Shape | undefined): void {
  const holder = resultOf(step.id);
  const own = step.kind === "make" ? asyncMethodsIn(drawing.supplies.peek(holder)) : [];
  for (const method of new Set([...asyncMethodsOf(made), ...own]))
    drawing.prerequisites.push({ step: { id: drawing.nextId++, kind: "hold", holder, method } });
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
