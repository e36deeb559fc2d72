// The search: many short runs of random calls, each on a new object.
import { type Failure, failuresIn } from "../../judge/judge.js";
import { isMeantToWait, oneAtATime } from "../../judge/overlap.js";
import type { SearchJournal } from "../../processes/channel.js";
import type { Trace } from "../../program/trace.js";
import { narrow } from "../../report/tally.js";
import type { Runner } from "../../run/runner.js";
import { realTime } from "../../run/world.js";
import type { Message, SearchRequest } from "../protocol.js";
import { Candidates } from "../shrink/candidates.js";
import { blame, createKnowledge, tallyOf } from "./knowledge.js";
import { lacksShare } from "./learning.js";
import { makeRun } from "./run.js";
import { countStalled } from "./take.js";
import { withOtherLastCall } from "./variants.js";

/** After this many runs in a row that came to no call of a member, or to no step at all, the subject cannot be built. */
const [MOST_FRUITLESS_RUNS, MOST_EMPTY_RUNS] = [20_000, 500];
/**
 * The user is waiting for a finding, so a search that has one may end early. These are parts of its budget of calls:
 * that many calls, or else that many failures, must have shown nothing new, and each member must have had its share.
 */
const [QUIET_CALLS, QUIET_FAILURES, SHARE] = [0.2, 0.02, 0.01];
/** Most hangs and crashes come within the first calls. */
const FIRST_CALLS = 3000;
const QUICK_CALL_MS = 0.25;

export async function search(
  runner: Runner,
  journal: SearchJournal,
  request: SearchRequest,
  send: (message: Message) => void,
): Promise<void> {
  const started = realTime();
  const knowledge = createKnowledge(runner, request, started + request.seconds * 1000);
  const { tally, deadline, members } = knowledge;
  const candidates = new Candidates(runner, deadline);
  let [reportAt, fruitless, empty, failures] = [0, 0, 0, 0];
  let quietAt = { calls: Infinity, failures: Infinity };
  runner.reloads = request.reloads;

  /** `called` holds the members that the failing run had called. */
  const follow = async (trace: Trace, failure: Failure, called: Set<string>): Promise<void> => {
    if (failure.doubt === "stall" && isMeantToWait(tally, failure.member)) return;
    tally.failsAfter.set(failure.signature, narrow(tally.failsAfter.get(failure.signature), called));
    if (failure.violation) {
      failures++;
      blame(knowledge, failure.member);
    }
    const news = await candidates.consider(trace, failure, tally.calls);
    if (news) send({ candidate: news.candidate });
    if (news?.candidate.failure.doubt === "stall")
      countStalled(knowledge, await candidates.replay(oneAtATime(news.candidate.program)));
    if (!news?.isNewFinding) return;
    const budget = Math.max(request.calls, FIRST_CALLS / QUIET_CALLS);
    quietAt = { calls: tally.calls + budget * QUIET_CALLS, failures: failures + budget * QUIET_FAILURES };
    for (const variant of withOtherLastCall(knowledge, news.candidate.program)) {
      const replay = await candidates.replay(variant);
      const other = failuresIn(runner.subject, replay).at(-1);
      if (other?.violation) await follow(replay, other, called);
    }
  };

  for (let index = request.firstRun; tally.calls < request.calls && realTime() < deadline; index++) {
    if (fruitless >= MOST_FRUITLESS_RUNS || empty >= MOST_EMPTY_RUNS || runner.isSpent) break;
    const isQuiet = tally.calls >= quietAt.calls || failures >= quietAt.failures;
    knowledge.neglected = isQuiet ? members.filter((member) => lacksShare(member, request.calls * SHARE)) : [];
    if (isQuiet && knowledge.neglected.length === 0) break;
    // To note each step would halve the speed of a quick search. If that dies, it is made again with notes.
    const isQuick = tally.calls > FIRST_CALLS && realTime() - started < tally.calls * QUICK_CALL_MS;
    journal.position = { run: index, calls: tally.calls, noted: !isQuick || index >= request.notedFrom };

    const before = tally.calls;
    const [{ called, mayHaveFailed }, trace] = await makeRun(knowledge, index);
    fruitless = called.size > 0 ? 0 : fruitless + 1;
    empty = tally.calls > before ? 0 : empty + 1;
    for (const failure of mayHaveFailed ? failuresIn(runner.subject, trace) : []) await follow(trace, failure, called);
    if (realTime() < reportAt) continue;
    send({ tally: tallyOf(knowledge), done: false });
    reportAt = realTime() + 100;
  }
  send({ tally: tallyOf(knowledge), done: true });
}
