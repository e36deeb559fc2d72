// One run: make an instance, and call members on it until one fails or the run is long enough.
import { inexactNumbers } from "../child/state.js";
import { realTime } from "../child/world.js";
import type { Result } from "../program.js";
import { drawMenu, drawWait } from "./calls.js";
import type { Knowledge } from "./knowledge.js";
import type { Learnt } from "./learning.js";
import { type Run, startRun } from "./run.js";
import { type Play, type Waiting, takeCall, takeSteps } from "./take.js";
import { callMaker } from "./instances.js";

const LENGTHS = [6, 6, 20, 20, 60, 150];
/** A run that has used this much processor time is making something grow, and is ended before that looks like a hang. */
const LONGEST_RUN_MS = 150;

export async function playRun(knowledge: Knowledge, index: number): Promise<Play> {
  const { runner, request, members, guilty } = knowledge;
  const { subject } = runner;
  const run = startRun(subject, request, runner.loaded.make, index);
  const { random } = run;
  const program = { seed: 1 + random.below(1 << 24) * 127, steps: [] };
  const play: Play = { knowledge, run, program, called: new Set(), watches: index % 32 === 0, over: false };
  await runner.begin(program.seed);

  const making = makeInstance(play);
  if (making) await making;
  const hasInstance = !!subject.instance && run.pool.has(subject.instance);
  if (hasInstance && index < request.firstRun + 50)
    for (const number of inexactNumbers(run.pool.get(subject.instance!)![0]!.value))
      knowledge.initialNumbers.add(number);
  const callable = hasInstance ? members : members.filter((member) => member.callable.holder !== undefined);
  const waitRate = hasInstance && (knowledge.usesClock || subject.isAsync) ? random.pick([0, 0.1, 0.3]) : 0;
  // A new menu in the course of a run drains what the last one filled.
  const changeRate = random.pick([0, 0.04, 0.15]);
  const isGrowing = watchGrowth();
  let menu: Learnt[] | undefined;

  for (let left = callable.length > 0 ? random.pick(LENGTHS) : 0; left > 0 && !play.over; left--) {
    if (!menu || random.chance(changeRate)) menu = drawMenu(run, callable, guilty);
    const learnt = random.pick(menu);
    const waiting = takeCall(play, learnt, learnt.callable.holder === undefined ? drawReceiver(run) : undefined);
    if (waiting) await waiting;
    if (waitRate > 0 && random.chance(waitRate)) await letTimePass(play);
    const now = realTime();
    if (isGrowing(now) || now > knowledge.deadline) break;
  }
  knowledge.usesClock ||= runner.world.usedClock;
  if (play.program.steps.length > 0) await letTimePass(play);
  return play;
}

function makeInstance(play: Play): Waiting {
  const { run, knowledge } = play;
  const { instance } = run.subject;
  if (instance && run.makers.has(instance.name)) {
    callMaker(run, instance.name, instance);
    return takeSteps(play);
  }
  const constructors = knowledge.makers.filter(({ callable }) => callable.form === "new");
  const makers = constructors.length > 0 && run.random.chance(0.6) ? constructors : knowledge.makers;
  return makers.length > 0 ? takeCall(play, run.random.pick(makers), undefined) : undefined;
}

function letTimePass(play: Play): Waiting {
  const { run, knowledge } = play;
  run.prerequisites = [];
  return takeSteps(play, { id: run.nextId++, kind: "wait", ms: knowledge.usesClock ? drawWait(run) : 0 });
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
