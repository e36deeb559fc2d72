// One run: make an instance, and call members on it until one fails or the run is long enough.
import { follow } from "../child/evaluate.js";
import type { Runner } from "../child/runner.js";
import { isSameState, stateOf } from "../child/state.js";
import { realTime } from "../child/world.js";
import type { Shape } from "../model.js";
import { type Outcome, type Program, type Result, type Step, resultOf } from "../program.js";
import type { SearchRequest, Tally } from "../protocol.js";
import { drawCall, drawMenu, drawWait, sharedShapes, withoutInternalOverloads } from "./calls.js";
import { type Learnt, learn, record, reviseGuesses } from "./learning.js";
import { type Run, addToPool, startRun } from "./run.js";
import { emptyTally, memberTally, narrow } from "../tally.js";
import { count } from "./count.js";
import { callMaker } from "./values.js";

/** A run that has used this much processor time is making something grow, and is ended before that looks like a hang. */
const LONGEST_RUN_MS = 150;

/** What lasts from one run to the next. */
export interface Knowledge {
  runner: Runner;
  request: SearchRequest;
  deadline: number;
  tally: Tally;
  makers: Learnt[];
  members: Learnt[];
  shared: Set<Shape>;
  /** The members that have been seen to fail. */
  guilty: Set<string>;
  /** Whether the subject reads the clock or sets timers. */
  usesClock: boolean;
}

interface Play {
  knowledge: Knowledge;
  run: Run;
  program: Program;
  /** The members that have been called on an instance, and have done something. */
  called: Set<string>;
  /** The object is compared before and after each call. That is slow, so few runs do it. */
  watches: boolean;
  over: boolean;
}

export function createKnowledge(runner: Runner, request: SearchRequest, deadline: number): Knowledge {
  const { callables, instance, standalone } = runner.subject;
  const usable = (indexes: number[]): Learnt[] =>
    indexes
      .map((index) => learn(callables[index]!, index))
      .filter(({ callable }) => !request.without.includes(callable.name));
  const makers = runner.loaded.make.has(instance?.name ?? "") ? [] : usable(instance?.makers ?? []);
  const members = withoutInternalOverloads(usable([...(instance?.members ?? []), ...standalone]));
  const tally = emptyTally();
  for (const { callable } of [...makers, ...members]) memberTally(tally, callable.name);
  const overloaded = (member: Learnt): boolean =>
    members.some((other) => other !== member && other.callable.name === member.callable.name);
  const shared = sharedShapes(members.filter((member) => !overloaded(member)));
  return { runner, request, deadline, tally, makers, members, shared, guilty: new Set(), usesClock: false };
}

export async function playRun(knowledge: Knowledge, index: number): Promise<Pick<Play, "program" | "called">> {
  const { runner, request, members, makers, tally } = knowledge;
  const { subject } = runner;
  const run = startRun(subject, request, runner.loaded.make, index);
  const { random } = run;
  const program: Program = { seed: 1 + random.below(1 << 24) * 127, steps: [] };
  const watches = index - request.firstRun < 40 || index % 16 === 0;
  const play: Play = { knowledge, run, program, called: new Set(), watches, over: false };
  runner.begin(program.seed);

  if (subject.instance && run.makers.has(subject.instance.name)) {
    callMaker(run, subject.instance.name, subject.instance);
    await runSteps(play, undefined, undefined);
  } else if (makers.length > 0) {
    const constructors = makers.filter(({ callable }) => callable.form === "new");
    await call(play, random.pick(constructors.length > 0 && random.chance(0.6) ? constructors : makers), undefined);
  }
  const hasInstance = !!subject.instance && run.pool.has(subject.instance);
  const menu = drawMenu(
    run,
    hasInstance ? members : members.filter(({ callable }) => callable.holder !== undefined),
    knowledge.guilty,
  );
  const waitRate = random.pick([0, 0.1, 0.3]);
  const isGrowing = watchGrowth();

  for (let left = menu.length > 0 ? random.pick([6, 20, 60, 150]) : 0; left > 0 && !play.over; left--) {
    if (hasInstance && (knowledge.usesClock || subject.isAsync) && random.chance(waitRate))
      await wait(play, knowledge.usesClock ? drawWait(run) : 0);
    const learnt = random.pick(menu);
    const waiting = play.over
      ? undefined
      : call(play, learnt, learnt.callable.holder === undefined ? drawReceiver(run) : undefined);
    if (waiting) await waiting;
    const now = realTime();
    if (isGrowing(now) || now > knowledge.deadline || tally.calls >= request.calls) break;
  }
  knowledge.usesClock ||= runner.world.usedClock;
  if (!play.over && hasInstance) await wait(play, knowledge.usesClock ? drawWait(run) : 0);
  return play;
}

/** It goes by processor time, which a busy machine does not stretch. That is slow to ask for, so few runs do. */
function watchGrowth(): (now: number) => boolean {
  const started = realTime();
  let mark: NodeJS.CpuUsage | undefined;
  return (now) => now - started > 10 && process.cpuUsage((mark ??= process.cpuUsage())).user > LONGEST_RUN_MS * 1000;
}

/** Mostly the first instance. Where members return new ones, as those of an immutable class do, often the newest. */
function drawReceiver({ pool, subject, random, range }: Run): Result {
  const instances = pool.get(subject.instance!)!;
  if (instances.length === 1) return instances[0]!.result;
  return (random.chance(0.3) ? random.pick(instances) : instances.at(range === 8 ? -1 : 0)!).result;
}

async function wait(play: Play, ms: number): Promise<void> {
  const step: Step = { id: play.run.nextId++, kind: "wait", ms };
  finishStep(play, step, await play.knowledge.runner.perform(step), undefined);
}

/** It gives a promise only if a step had to be awaited, since to await between other steps would change the program. */
function call(play: Play, learnt: Learnt, on: Result | undefined): Promise<void> | undefined {
  const { run, knowledge } = play;
  const { runner, tally } = knowledge;
  const member = memberTally(tally, learnt.callable.name);
  run.prerequisites = [];
  const [step, difficulty] = drawCall(run, learnt, on, knowledge.shared);
  if (!step) return void (member.obstacle ??= run.obstacle);

  const target = on && play.watches ? follow(runner.memory.results.get(on.step), on.path) : undefined;
  const before = target === undefined ? undefined : stateOf(target);
  return runSteps(play, step, (outcome) => {
    record(learnt, step, outcome, difficulty, run.random);
    reviseGuesses(learnt, run.subject, run.random);
    if (before && outcome.status === "completed") {
      learnt.watched++;
      if (isSameState(before, stateOf(target))) return;
      learnt.writes = true;
      member.worksAfter = narrow(member.worksAfter, play.called);
    }
  });
}

/** Runs the prerequisites from `from` on, and then `last`. */
function runSteps(
  play: Play,
  last: Step | undefined,
  then: ((outcome: Outcome) => void) | undefined,
  from = 0,
): Promise<void> | undefined {
  const { prerequisites } = play.run;
  for (let index = from; index <= prerequisites.length && !play.over; index++) {
    const { step, makes } = prerequisites[index] ?? { step: last };
    if (!step) break;
    const finish = (outcome: Outcome): void => {
      if (step === last) then?.(outcome);
      else if (last?.kind === "call" && outcome.status !== "completed") blame(play, last, step);
      finishStep(play, step, outcome, makes);
    };
    const outcome = play.knowledge.runner.perform(step);
    if (outcome instanceof Promise)
      return outcome.then((settled) => (finish(settled), runSteps(play, last, then, index + 1)));
    finish(outcome);
  }
  return undefined;
}

/** A call whose argument could not be made needs a cause too. */
function blame({ knowledge: { tally }, run }: Play, last: Extract<Step, { kind: "call" }>, step: Step): void {
  const name = step.kind === "call" ? run.subject.callables[step.callable]!.makes?.name : undefined;
  if (name)
    memberTally(tally, run.subject.callables[last.callable]!.name).obstacle ??= { cause: "unmakeable", detail: name };
}

function finishStep(play: Play, step: Step, outcome: Outcome, makes: Shape | undefined): void {
  const { run, program, knowledge } = play;
  const { runner, tally, request } = knowledge;
  const callable = step.kind === "call" ? run.subject.callables[step.callable] : undefined;
  const { status } = outcome;
  if (step.kind === "make") count(memberTally(tally, `make.${step.name}`), outcome, runner);
  else if (callable?.own) count(memberTally(tally, callable.name), outcome, runner);
  if ((callable || step.kind === "make") && status !== "skipped") tally.calls++;
  play.over = !!runner.violation || !!runner.excuse?.spoils || tally.calls >= request.calls;
  if (status === "rejected" || status === "skipped") return;
  program.steps.push(step);
  if (callable?.own && !callable.makes) play.called.add(callable.name);
  if (status !== "completed") return;

  const result = runner.memory.results.get(step.id);
  const made = makes ?? callable?.makes;
  if (made && result != null) addToPool(run, made, { result: resultOf(step.id), value: result, issued: false });
  for (const { path, shape } of result != null && callable?.own ? callable.offers : []) {
    const value = follow(result, path);
    if (isWorthKeeping(value, shape))
      addToPool(run, shape, { result: { kind: "result", step: step.id, path }, value, issued: true });
  }
}

/** A number such as -1 or `NaN` would be as odd an argument for having come from the subject. */
function isWorthKeeping(value: unknown, { kind }: Shape): boolean {
  if (typeof value === "number")
    return Number.isSafeInteger(value) && value >= 0 && (kind === "number" || kind === "any" || kind === "made");
  if (typeof value === "string")
    return value.length > 0 && value.length <= 64 && (kind === "string" || kind === "made");
  return typeof value === "object" && value !== null && (kind === "object" || kind === "made");
}
