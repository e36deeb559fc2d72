// The search: many short runs of random calls, each on a new object.
import type { Runner } from "../child/runner.js";
import { inexactNumbers } from "../child/state.js";
import { realTime } from "../child/world.js";
import type { Program } from "../program.js";
import { type Message, type SearchRequest, type Violation, signatureOf } from "../protocol.js";
import { memberTally, narrow } from "../tally.js";
import { type Candidates, consider } from "./candidates.js";
import { blame, createKnowledge } from "./knowledge.js";
import { playRun } from "./play.js";
import { withOtherLastCall } from "./variants.js";

/** After this many runs in a row that came to no call of a member, the subject cannot be built. */
const MOST_EMPTY_RUNS = 20_000;
/** The user is waiting for the finding, so the search ends once this share of the calls has shown no new way to fail. */
const AFTER_A_FAILURE = 0.2;
/** Most hangs and crashes come within the first calls. */
const FIRST_CALLS = 3000;
const QUICK_CALL_MS = 0.25;

export async function search(runner: Runner, request: SearchRequest, send: (message: Message) => void): Promise<void> {
  const started = realTime();
  const knowledge = createKnowledge(runner, request, started + request.seconds * 1000);
  const { tally, deadline } = knowledge;
  const candidates: Candidates = new Map();
  let [reportAt, emptyRuns] = [0, 0];
  let lastCall = request.calls;
  runner.reloads = request.reloads;

  const follow = async (violation: Violation, program: Program, called: Set<string>): Promise<void> => {
    const signature = signatureOf(violation);
    const isNew = !candidates.has(signature);
    if (isNew) lastCall = Math.min(request.calls, tally.calls + Math.max(FIRST_CALLS, request.calls * AFTER_A_FAILURE));
    blame(knowledge, violation.through);
    tally.failsAfter.set(signature, narrow(tally.failsAfter.get(signature), called));
    const candidate = await consider(knowledge, candidates, violation, program);
    if (candidate) send({ candidate });
    for (const variant of candidate && isNew ? withOtherLastCall(knowledge, candidate.shrunk.program) : []) {
      const { violation: other } = await runner.replay(variant);
      if (other && !candidates.has(signatureOf(other))) await follow(other, variant, new Set(called));
    }
  };

  for (let run = request.firstRun; tally.calls < lastCall && realTime() < deadline; run++) {
    if (emptyRuns >= MOST_EMPTY_RUNS || runner.isSpent) break;
    // To note each step would halve the speed of a quick search. If that dies, it is made again with notes.
    const isQuick = tally.calls > FIRST_CALLS && realTime() - started < tally.calls * QUICK_CALL_MS;
    runner.journal.progress = { run, calls: tally.calls, noted: !isQuick || run >= request.notedFrom };
    const { program, called } = await playRun(knowledge, run);
    emptyRuns = called.size > 0 ? 0 : emptyRuns + 1;
    const { violation, broken } = runner;
    await runner.finish();

    if (violation && !request.wide && inexactNumbers(broken).some((number) => !knowledge.initialNumbers.has(number)))
      memberTally(tally, violation.through).overflowed = violation.validator;
    else if (violation) await follow(violation, program, called);
    if (realTime() < reportAt) continue;
    send({ tally, done: false });
    reportAt = realTime() + 100;
  }
  send({ tally, done: true });
}
