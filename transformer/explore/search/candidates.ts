// For each way to fail, the best program so far.
import { realTime } from "../child/world.js";
import type { Program } from "../program.js";
import { type Candidate, type Replay, type Violation, signatureOf } from "../protocol.js";
import { isShorter } from "../report/source.js";
import { shrink } from "../shrink/shrink.js";
import type { Knowledge } from "./knowledge.js";

/** Shrinking gets stuck in different places, so several failures of one kind are shrunk and the best is kept. */
const MOST_SHRINKS = 8;
const SHRINK_MS = 3000;

export type Candidates = Map<string, { best: Candidate; failures: number; shrinks: number; shortestRun: number }>;

/** Shrinks a failing run, unless enough like it have been. Gives the candidate if it is the best of its kind so far. */
export async function consider(
  { runner, tally, deadline }: Knowledge,
  candidates: Candidates,
  violation: Violation,
  program: Program,
): Promise<Candidate | undefined> {
  const signature = signatureOf(violation);
  const { length } = program.steps;
  const known = candidates.get(signature);
  if (known) {
    const isPromising = ++known.failures <= MOST_SHRINKS / 2 || length <= known.shortestRun + 2;
    if (!isPromising || known.shrinks >= MOST_SHRINKS) return undefined;
    known.shrinks++;
    known.shortestRun = Math.min(known.shortestRun, length);
  }
  const fails = async (attempt: Program): Promise<Replay | undefined> => {
    const replay = await runner.replay(attempt);
    return replay.violation && signatureOf(replay.violation) === signature ? replay : undefined;
  };
  // The first of its kind is shrunk even when the time is up.
  const until = Math.min(realTime() + SHRINK_MS, known ? deadline : Infinity);
  const start = await fails(program);
  const shrunk = start && (await shrink(runner.subject, start, fails, () => realTime() > until || runner.isSpent));

  if (!known) {
    // If it did not fail again it depends on earlier runs, which the replay in a fresh process will show.
    const unshrunk = { program, outcomes: [], violation, usedClock: false, usedRandom: false };
    const best = { shrunk: shrunk ?? unshrunk, shrunkFrom: length, foundAfter: tally.calls };
    candidates.set(signature, { best, failures: 1, shrinks: 1, shortestRun: length });
    return best;
  }
  if (!shrunk || !isShorter(runner.subject, shrunk, known.best.shrunk)) return undefined;
  known.best = { ...known.best, shrunk, shrunkFrom: length };
  return known.best;
}
