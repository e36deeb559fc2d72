// A run with a schedule: calls are started and not awaited, and between them come answers, aborts and pauses.
import type { Program, Step } from "../../program/program.js";
import { realTime } from "../../run/world.js";
import { drawMix, drawReceiver, drawWait } from "./calls.js";
import type { Knowledge } from "./knowledge.js";
import type { Target } from "./learning.js";
import { type Run, type Waiting, callReturned, takeCall, takeStep } from "./take.js";

/** The first runs have none, and show whether the subject waits for anything real. */
const PLAIN_RUNS = 8;
/** The most steps for letting all go at the end. A retry or an interval could go on for ever. */
const MOST_CLOSING_STEPS = 40;
/** A guess from a name: what is handed in only to let time pass is not made to fail. */
const ONLY_WAITS = /^(sleep|delay|wait|pause|backoff)/i;

/** Some runs stay plain, since a bug that needs no schedule reads best without one. */
export function scheduleFor({ request, runner, takesControls, tally }: Knowledge, index: number): Program["schedule"] {
  if (index < PLAIN_RUNS || runner.world.waitedForReal) return undefined;
  const canFail = takesControls || (!!tally.metAsync && runner.loaded.make.size > 0);
  if (request.overlap && (canFail || tally.metAsync) && index % 8 > 1) return "overlap";
  return canFail && index % 2 === 1 ? "serial" : undefined;
}

/** Each run has its own, since a bug may need several failures, or none. */
interface Rates {
  failure: number;
  abort: number;
  time: number;
  /** Of answers after which the next step comes in the same tick. */
  haste: number;
}

export async function takeScheduled(run: Run): Promise<void> {
  const { drawing, knowledge } = run;
  const { random, subject } = drawing;
  const { schedule, world } = knowledge.runner;
  const overlaps = schedule.kind === "overlap";
  const rates: Rates = {
    failure: random.pick([0, 0.15, 0.5]),
    abort: random.pick([0, 0.15, 0.4]),
    time: random.pick([0.03, 0.15, 0.4]),
    haste: overlaps ? random.pick([0, 0, 0.3]) : 0,
  };
  const [width, eagerness] = [overlaps ? random.pick([2, 3, 4, 4]) : 1, random.pick([0.3, 0.5, 0.8])];
  let mix: Target[] = [];

  for (let left = random.pick([6, 12, 12, 24, 48]); left > 0 && !run.over && realTime() < knowledge.deadline; left--) {
    const receivers = subject.instance && drawing.pool.get(subject.instance);
    const callable = knowledge.members.filter(({ callable: { holder } }) => receivers || holder !== undefined);
    if (callable.length > 0 && (mix.length === 0 || random.chance(0.1)))
      mix = drawMix(random, callable, knowledge.guilty, knowledge.neglected);
    const target = mix.length > 0 ? random.pick(mix) : undefined;
    const mayCall = target && (schedule.started.size < width || (overlaps && !target.isAsync));
    const step = mayCall && random.chance(eagerness) ? undefined : drawMove(run, rates);
    let waiting: Waiting;
    if (step) waiting = takeStep(run, step);
    else if (run.returned.length > 0 && (overlaps || schedule.started.size === 0) && random.chance(0.4))
      waiting = callReturned(run);
    else if (mayCall)
      waiting = takeCall(run, target, target.callable.holder === undefined ? drawReceiver(drawing) : undefined);
    if (waiting) await waiting;
  }

  knowledge.usesClock ||= world.usedClock;
  for (let left = MOST_CLOSING_STEPS; left > 0 && !run.over; left--) {
    const hasTimer = world.clock.countTimers() > 0 && (schedule.started.size > 0 || left > MOST_CLOSING_STEPS - 4);
    const step = pauseIfDue(run) ?? drawAnswer(run, { ...rates, failure: 0, haste: 0 }) ?? (hasTimer && nextTimer(run));
    if (!step && (run.returned.length === 0 || (!overlaps && schedule.started.size > 0))) break;
    const waiting = step ? takeStep(run, step) : callReturned(run);
    if (waiting) await waiting;
  }
}

/** Something other than a call, if anything can happen. */
function drawMove(run: Run, rates: Rates): Step | undefined {
  const { drawing, knowledge } = run;
  const { random } = drawing;
  const { schedule, world } = knowledge.runner;
  const live = random.chance(rates.abort) ? [...schedule.controllers].filter(([, { signal }]) => !signal.aborted) : [];
  if (live.length > 0) return { id: drawing.nextId++, kind: "abort", of: random.pick(live.slice(-4))[0] };
  const hasTimer = world.clock.countTimers() > 0;
  if (world.usedClock && random.chance(rates.time))
    return hasTimer && random.chance(0.7)
      ? nextTimer(run)
      : { id: drawing.nextId++, kind: "wait", ms: drawWait(drawing) };
  const step = (random.chance(0.3) ? pauseIfDue(run) : undefined) ?? drawAnswer(run, rates) ?? pauseIfDue(run);
  return step ?? (hasTimer && schedule.started.size > 0 ? nextTimer(run) : undefined);
}

function drawAnswer({ drawing, knowledge }: Run, rates: Rates): Step | undefined {
  const { random } = drawing;
  const { gates, kind, started } = knowledge.runner.schedule;
  const waiting = [...gates].filter(([, { gate }]) => gate.held.size > 0);
  if (waiting.length === 0) return undefined;
  const [of, { gate, name, isMethod }] = random.pick(waiting);
  const overlaps = kind === "overlap";
  const fails = !ONLY_WAITS.test(name) && random.chance(rates.failure);
  // An object with state may have read it well before its answer arrives.
  const how = fails ? "reject" : overlaps && isMethod && random.chance(0.3) ? "run" : "resolve";
  const hasty = started.size > 0 && random.chance(rates.haste);
  const index = overlaps ? random.below(gate.held.size) : 0;
  return { id: drawing.nextId++, kind: "answer", of, index, how, ...(hasty && { hasty }) };
}

const nextTimer = ({ drawing }: Run): Step => ({ id: drawing.nextId++, kind: "wait", ms: 0, untilTimer: true });

/** A pause straight after another would change nothing. */
function pauseIfDue({ drawing, steps }: Run): Step | undefined {
  const last = steps.at(-1);
  const hasPaused = !last || last.kind === "wait" || (last.kind === "answer" && !last.hasty);
  return hasPaused ? undefined : { id: drawing.nextId++, kind: "wait", ms: 0 };
}
