// The search: many short runs of random calls, each on a new object.
import type { Runner } from "../child/runner.js";
import { hasOverflowed } from "../child/state.js";
import { realTime } from "../child/world.js";
import type { Program } from "../program.js";
import { type Candidate, type Message, type SearchRequest, signatureOf } from "../protocol.js";
import { isShorter } from "../report/source.js";
import { shrink } from "../shrink/shrink.js";
import { type Knowledge, createKnowledge } from "./knowledge.js";
import { playRun } from "./play.js";
import { narrow } from "../tally.js";

/** Shrinking gets stuck in different places, so several failures of one kind are shrunk and the best is kept. */
const MOST_SHRINKS = 12;
/** After this many runs in a row that came to no call of a member, the subject cannot be built. */
const MOST_EMPTY_RUNS = 20_000;

/** Most hangs and crashes come within the first calls. */
const FIRST_CALLS = 3000;
const QUICK_CALL_MS = 0.25;

interface Found {
  candidate: Candidate;
  failures: number;
  shrinks: number;
  shortestRun: number;
}

export async function search(runner: Runner, request: SearchRequest, send: (message: Message) => void): Promise<void> {
  const started = realTime();
  const deadline = started + request.seconds * 1000;
  const knowledge = createKnowledge(runner, request, deadline);
  const { tally } = knowledge;
  const found = new Map<string, Found>();
  let [reportAt, emptyRuns] = [0, 0];

  for (
    let run = request.firstRun;
    tally.calls < request.calls && realTime() < deadline && emptyRuns < MOST_EMPTY_RUNS;
    run++
  ) {
    // To note each step would halve the speed of a quick search. If that dies, it is made again with notes.
    const isQuick = tally.calls > FIRST_CALLS && realTime() - started < tally.calls * QUICK_CALL_MS;
    runner.journal.progress = { run, calls: tally.calls, noted: !isQuick || run >= request.notedFrom };
    const { program, called } = await playRun(knowledge, run);
    emptyRuns = called.size > 0 ? 0 : emptyRuns + 1;
    const { violation, broken } = runner;
    await runner.finish();
    if (violation && (request.wide || !hasOverflowed(broken))) {
      const signature = signatureOf(violation);
      knowledge.guilty.add(violation.through);
      tally.failsAfter.set(signature, narrow(tally.failsAfter.get(signature), called));
      const better = await improve(knowledge, found, signature, program);
      if (better) send({ candidate: better });
    }
    if (realTime() < reportAt) continue;
    send({ tally, done: false });
    reportAt = realTime() + 100;
  }
  send({ tally, done: true });
}

/** Shrinks a failing run, unless enough like it have been. Gives the candidate if it is the best of its kind so far. */
async function improve(
  { runner, tally, deadline }: Knowledge,
  found: Map<string, Found>,
  signature: string,
  original: Program,
): Promise<Candidate | undefined> {
  const earlier = found.get(signature);
  if (earlier) {
    const isPromising = ++earlier.failures <= MOST_SHRINKS / 2 || original.steps.length <= earlier.shortestRun + 2;
    if (!isPromising || earlier.shrinks >= MOST_SHRINKS || earlier.candidate.shrunk.program.steps.length <= 2)
      return undefined;
  }
  const fails = async (program: Program): Promise<Candidate["shrunk"] | undefined> => {
    const replay = await runner.replay(program);
    return replay.violation && signatureOf(replay.violation) === signature ? replay : undefined;
  };
  const { violation } = runner;
  // If it does not fail again it depends on earlier runs, and the replay in a fresh process will say so.
  const start = (await fails(original)) ?? {
    program: original,
    outcomes: [],
    violation,
    usedClock: false,
    usedRandom: false,
  };
  const until = Math.min(realTime() + 2000, deadline + (earlier ? 0 : 1000));
  const shrunk =
    start.outcomes.length > 0 ? await shrink(runner.subject, start, fails, () => realTime() > until) : start;

  const candidate = { shrunk, original, foundAfter: tally.calls };
  if (!earlier)
    return (
      found.set(signature, { candidate, failures: 1, shrinks: 1, shortestRun: original.steps.length }),
      candidate
    );
  earlier.shrinks++;
  earlier.shortestRun = Math.min(earlier.shortestRun, original.steps.length);
  if (start === shrunk && start.outcomes.length === 0) return undefined;
  if (earlier.candidate.shrunk.outcomes.length > 0 && !isShorter(runner.subject, shrunk, earlier.candidate.shrunk))
    return undefined;
  return (earlier.candidate = { ...earlier.candidate, shrunk });
}
