// One run: make an instance, and call members on it until one fails or the run is long enough.
import type { Trace } from "../../program/trace.js";
import { bulkOf } from "../../run/objects.js";
import { realTime } from "../../run/world.js";
import { drawForSchedule } from "../../values/control.js";
import { ZONES } from "../../values/date.js";
import { startDrawing } from "../../values/draw.js";
import { callMaker } from "../../values/instance.js";
import { randomFor } from "../../values/random.js";
import { drawMix, drawReceiver, drawWait } from "./calls.js";
import type { Knowledge } from "./knowledge.js";
import type { Target } from "./learning.js";
import { scheduleFor, takeScheduled } from "./schedule.js";
import { type Run, type Waiting, callReturned, countStalled, takeCall, takeSteps } from "./take.js";

const LENGTHS = [6, 6, 20, 20, 60, 150];
/** A run that has used this much processor time is making something grow, and is ended before that looks like a hang. */
const LONGEST_RUN_MS = 150;
/** So is one whose object has gained this many items, before it can double often enough to fill the memory. */
const MOST_GROWTH = 20_000;
/** To change the time zone is slow, so this many runs in a row have the same. */
const RUNS_IN_A_ZONE = 8;

export async function makeRun(knowledge: Knowledge, index: number): Promise<[Run, Trace]> {
  const { runner, request, members, guilty, neglected, supplies, attempts } = knowledge;
  const { subject, world } = runner;
  const random = randomFor(request.seed, index);
  const turn = Math.floor(index / RUNS_IN_A_ZONE);
  const zone = world.usesDates && turn % 2 === 1 ? ZONES[(turn >> 1) % ZONES.length] : undefined;
  const schedule = scheduleFor(knowledge, index);
  const setting = { seed: 1 + random.below(1 << 24) * 127, ...(zone && { zone }), ...(schedule && { schedule }) };
  const drawing = startDrawing({ subject, limits: request, supplies, random, attempts }, zone);
  const run: Run = {
    knowledge,
    drawing,
    steps: [],
    outcomes: [],
    called: new Set(),
    returned: [],
    watches: index % 32 === 0,
    mayHaveFailed: false,
    over: false,
  };
  if (schedule) drawForSchedule(drawing);
  await runner.begin(setting);

  const making = makeInstance(run);
  if (making) await making;
  drawing.receiver = subject.instance && drawing.pool.get(subject.instance)?.[0]!.result;
  if (schedule) {
    knowledge.tally.overlapped ||= schedule === "overlap" && !run.over;
    await takeScheduled(run);
    const trace = await runner.finish({ ...setting, steps: run.steps }, run.outcomes);
    if (schedule === "serial") countStalled(knowledge, trace);
    return [run, trace];
  }
  const callable = drawing.receiver ? members : members.filter((member) => member.callable.holder !== undefined);
  const waitRate = drawing.receiver && (knowledge.usesClock || subject.isAsync) ? random.pick([0, 0.1, 0.3]) : 0;
  // Switch to another mix of members partway through, so that a run can fill a container and then empty it.
  const changeRate = random.pick([0, 0.04, 0.15]);
  const isGrowing = watchGrowth();
  const bulk = (): number => bulkOf(drawing.receiver && supplies.peek(drawing.receiver));
  const mostBulk = bulk() + MOST_GROWTH;
  let mix: Target[] | undefined;

  for (let left = callable.length > 0 ? random.pick(LENGTHS) : 0; left > 0 && !run.over; left--) {
    if (!mix || random.chance(changeRate)) mix = drawMix(random, callable, guilty, neglected);
    const target = random.pick(mix);
    const waiting = takeCall(run, target, target.callable.holder === undefined ? drawReceiver(drawing) : undefined);
    if (waiting) await waiting;
    while (run.returned.length > 0 && !run.over && (left === 1 || random.chance(0.3))) {
      const calling = callReturned(run);
      if (calling) await calling;
    }
    if (waitRate > 0 && random.chance(waitRate)) await letTimePass(run);
    const now = realTime();
    if (isGrowing(now) || now > knowledge.deadline) break;
    if (left % 4 === 0 && run.steps.length > 8 && bulk() > mostBulk) break;
  }
  knowledge.usesClock ||= world.usedClock;
  if (run.steps.length > 0) await letTimePass(run);
  return [run, await runner.finish({ ...setting, steps: run.steps }, run.outcomes)];
}

function makeInstance(run: Run): Waiting {
  const { drawing, knowledge } = run;
  const { instance } = drawing.subject;
  if (instance && drawing.supplies.makers.has(instance.name)) {
    callMaker(drawing, instance.name, instance);
    return takeSteps(run);
  }
  const constructors = knowledge.makers.filter(({ callable }) => callable.form === "new");
  const makers = constructors.length > 0 && drawing.random.chance(0.6) ? constructors : knowledge.makers;
  return makers.length > 0 ? takeCall(run, drawing.random.pick(makers), undefined) : undefined;
}

function letTimePass(run: Run): Waiting {
  const { drawing, knowledge } = run;
  drawing.prerequisites = [];
  return takeSteps(run, { id: drawing.nextId++, kind: "wait", ms: knowledge.usesClock ? drawWait(drawing) : 0 });
}

/** It goes by processor time, which a busy machine does not stretch. That is slow to ask for, so few runs do. */
function watchGrowth(): (now: number) => boolean {
  const started = realTime();
  let mark: NodeJS.CpuUsage | undefined;
  return (now) => now - started > 10 && process.cpuUsage((mark ??= process.cpuUsage())).user > LONGEST_RUN_MS * 1000;
}
