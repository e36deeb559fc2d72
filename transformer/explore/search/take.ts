// Takes the steps that were drawn, and keeps what they made.
import { follow } from "../child/evaluate.js";
import { isSameState, stateOf } from "../child/state.js";
import type { Shape } from "../subject/model.js";
import { type Outcome, type Program, type Result, type Step, needsOf, resultOf } from "../program.js";
import { NUMBER, STRING } from "../subject/shapes.js";
import { memberTally, narrow } from "../tally.js";
import { drawCall } from "./calls.js";
import { count } from "./count.js";
import type { Knowledge } from "./knowledge.js";
import { FIRST_TRIES, type Learnt, record, reviseGuesses } from "./learning.js";
import { type Run, addToPool } from "./run.js";

/** A run under way. */
export interface Play {
  knowledge: Knowledge;
  run: Run;
  program: Program;
  /** The members that have been called, and not rejected. */
  called: Set<string>;
  /** The object is compared before and after each call. That is slow, so few runs do it. */
  watches: boolean;
  over: boolean;
}

/** There is a promise only if a step had to be awaited, since to await between other steps would change the program. */
export type Waiting = Promise<void> | undefined;

export function takeCall(play: Play, learnt: Learnt, on: Result | undefined): Waiting {
  const { run, knowledge } = play;
  const { runner, tally } = knowledge;
  const member = memberTally(tally, learnt.callable.name);
  run.prerequisites = [];
  const [step, difficulty] = drawCall(run, learnt, on, knowledge.shared);
  if (!step) {
    member.obstacle ??= run.obstacle;
    return undefined;
  }

  const isWatched = on && (play.watches || learnt.tries < FIRST_TRIES);
  const target = isWatched ? follow(runner.memory.results.get(on.step), on.path) : undefined;
  const before = isWatched ? stateOf(target) : undefined;
  return takeSteps(play, step, (outcome) => {
    if (outcome.status === "skipped") return void (member.obstacle ??= run.obstacle);
    record(learnt, step, outcome, difficulty, run.random);
    reviseGuesses(learnt, run.subject, run.random);
    if (!before || outcome.status !== "completed") return;
    learnt.watched++;
    if (isSameState(before, stateOf(target))) return;
    learnt.writes = true;
    const isOurs = (id: number): boolean => run.prerequisites.some((each) => each.step.id === id);
    learnt.takesNewValues ||= needsOf({ ...step, on: undefined }).every(isOurs);
    member.worksAfter = narrow(member.worksAfter, play.called);
  });
}

/** Takes the run's prerequisites from `from` on, and then `last`, whose outcome goes to `then`. */
export function takeSteps(play: Play, last?: Step, then?: (outcome: Outcome) => void, from = 0): Waiting {
  const { prerequisites } = play.run;
  for (let index = from; index <= prerequisites.length && !play.over; index++) {
    const step = prerequisites[index]?.step ?? last;
    if (!step) break;
    const finish = (outcome: Outcome): void => {
      if (step === last) then?.(outcome);
      keep(play, step, outcome, prerequisites[index]?.makes);
    };
    const outcome = play.knowledge.runner.perform(step);
    if (outcome instanceof Promise) return outcome.then(finish).then(() => takeSteps(play, last, then, index + 1));
    finish(outcome);
  }
  return undefined;
}

function keep(play: Play, step: Step, outcome: Outcome, makes: Shape | undefined): void {
  const { run, program, knowledge } = play;
  const { runner, tally, request } = knowledge;
  const callable = step.kind === "call" ? run.subject.callables[step.callable] : undefined;
  const { status } = outcome;
  if (step.kind === "make") count(memberTally(tally, `make.${step.name}`), outcome, runner);
  else if (callable?.own) count(memberTally(tally, callable.name), outcome, runner);
  if ((callable || step.kind === "make") && status !== "skipped") tally.calls++;
  play.over = !!runner.violation || !!runner.excuse?.spoils || tally.calls >= request.calls;
  if (makes?.name && status !== "completed") run.obstacle = { cause: "unmakeable", detail: makes.name };
  const [call, pause] = runner.excuse?.cause === "invalid" && !callable?.makes ? program.steps.slice(-2) : [];
  if (call?.kind === "call" && pause?.kind === "wait" && pause.ms > 0 && play.called.size === 1)
    memberTally(tally, [...play.called][0]!).lapsed = runner.excuse!.detail;
  if (status === "rejected" || status === "skipped") return;
  program.steps.push(step);
  if (callable?.own && !callable.makes) play.called.add(callable.name);
  if (status !== "completed") return;

  const result = runner.memory.results.get(step.id);
  const made = makes ?? callable?.makes;
  if (made && result != null) addToPool(run, made, { result: resultOf(step.id), value: result, issued: false });
  for (const { path, shape } of result != null && callable?.own ? callable.offers : []) {
    const value = follow(result, path);
    // What has no type is kept under the one that it turns out to have.
    const kept = shape.kind !== "any" ? shape : typeof value === "string" ? STRING : NUMBER;
    if (isWorthKeeping(run, value, kept))
      addToPool(run, kept, { result: { kind: "result", step: step.id, path }, value, whole: result, issued: true });
  }
}

/** A number such as -1 or `NaN` would be as odd an argument for having come from the subject. */
function isWorthKeeping({ strings }: Run, value: unknown, { kind }: Shape): boolean {
  if (typeof value === "number")
    return Number.isSafeInteger(value) && value >= 0 && (kind === "number" || kind === "made");
  if (typeof value === "string")
    return value.length > 0 && value.length <= 64 && !strings.includes(value) && (kind === "string" || kind === "made");
  return typeof value === "object" && value !== null && (kind === "object" || kind === "made");
}
