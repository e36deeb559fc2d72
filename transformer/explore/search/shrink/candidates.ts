// For each way to fail, the best program so far, and a few of other forms.
import { settleDoubt } from "../../judge/experiments.js";
import { type Form, formOf, isOfKnownForm } from "../../judge/forms.js";
import { type Failed, type Failure, endingIn, endsRun, failingAs, failuresIn, statusOf } from "../../judge/judge.js";
import type { Program } from "../../program/program.js";
import type { Trace } from "../../program/trace.js";
import type { Runner } from "../../run/runner.js";
import { realTime } from "../../run/world.js";
import type { Candidate } from "../protocol.js";
import { compare } from "./order.js";
import { shrink } from "./shrink.js";

/** Shrinking gets stuck in different places, so several failures of one kind are shrunk and the best is kept. */
const MOST_SHRINKS = 8;
const SHRINK_MS = 3000;
export const MOST_OTHERS = 3;
/** The failures of one kind that are replayed, unless they look as if they might be of another form. */
const MOST_REPLAYS = 100;

interface Entry {
  best: Candidate;
  /** That of `best`, and then those of its `others`. A doubt has none. */
  forms: Form[];
  failures: number;
  shortestRun: number;
  /** The shrinks so far: for a smaller program, for a finding in place of a doubt, and for another form. */
  shrinks: Record<Aim, number>;
}

type Aim = "smaller" | "surer" | "other";

export interface News {
  candidate: Candidate;
  /** It is a finding that is new, or has a program of a new form. */
  isNewFinding: boolean;
}

export class Candidates {
  /** Both by signature. */
  readonly #entries = new Map<string, Entry>();
  readonly #replays = new Map<string, number>();

  constructor(
    private readonly runner: Runner,
    private readonly deadline: number,
  ) {}

  /** Shrinks a failing run, unless enough like it have been. Gives the candidate if that has changed. */
  async consider(trace: Trace, seen: Failure, calls: number): Promise<News | undefined> {
    const { subject } = this.runner;
    const run = endingIn(subject, trace, seen);
    if (!this.#isWorthReplaying(run)) return undefined;
    // A replay looks more closely than the search, and may lay the blame on an earlier step.
    const replay = await this.replay(run.program);
    const failure = failuresIn(subject, replay).find((each) =>
      seen.violation ? each.violation : each.signature === seen.signature,
    );
    const counts = { others: [], shrunkFrom: run.program.steps.length, foundAfter: calls };
    if (failure) return this.#improve(endingIn(subject, replay, failure), counts);

    const wasRejected = statusOf(subject, replay.program.steps.at(-1)!, replay.outcomes.at(-1)!) === "rejected";
    if (this.#entries.has(seen.signature) || (wasRejected && seen.violation?.when === "entry")) return undefined;
    // It depends on earlier runs, or else on something that is not simulated. A fresh process will tell.
    return this.#add({ ...run, ...counts, failure: { ...run.failure, doubt: "unrepeated" } }, []);
  }

  #isWorthReplaying(run: Failed): boolean {
    const { signature } = run.failure;
    const [replays, entry] = [this.#replays.get(signature) ?? 0, this.#entries.get(signature)];
    const mayBeNews = entry && this.#aimOf(entry, run, false) !== undefined && replays < MOST_REPLAYS * 10;
    if (replays >= MOST_REPLAYS && !mayBeNews) return false;
    this.#replays.set(signature, replays + 1);
    return true;
  }

  /** What could be gained by shrinking one more failure. */
  #aimOf(entry: Entry, failed: Failed, forSize = true): Aim | undefined {
    const { best, shrinks, forms } = entry;
    const { doubt, violation } = failed.failure;
    // Only once it is shrunk can it be told whether a failure depends on a stub, or needs numbers that are inexact.
    if (best.failure.doubt && violation && (!doubt || doubt === "stub") && shrinks.surer < MOST_SHRINKS) return "surer";
    if (!best.failure.doubt && doubt && doubt !== "stub") return undefined;
    const hasRoom = !best.failure.doubt && best.others.length < MOST_OTHERS && shrinks.other < MOST_SHRINKS * 2;
    if (hasRoom && !isOfKnownForm(failed, forms)) return "other";
    const isPromising = entry.failures <= MOST_SHRINKS / 2 || failed.program.steps.length <= entry.shortestRun + 2;
    return forSize && isPromising && shrinks.smaller < (doubt ? 2 : MOST_SHRINKS) ? "smaller" : undefined;
  }

  async #improve(start: Failed, counts: Omit<Candidate, keyof Failed>): Promise<News | undefined> {
    const entry = this.#entries.get(start.failure.signature);
    if (!entry) {
      // The first of its kind is shrunk even when the time is up. Doubts can be many, so they get less of it then.
      const best = await this.#shrink(
        start,
        start.failure.doubt ? Math.max(this.deadline, realTime() + SHRINK_MS / 10) : Infinity,
      );
      return this.#add({ ...best, ...counts }, await this.#formsOf(best));
    }
    entry.failures++;
    const aim = this.#aimOf(entry, start);
    if (!aim) return undefined;
    entry.shrinks[aim]++;
    entry.shortestRun = Math.min(entry.shortestRun, start.program.steps.length);
    const shrunk = await this.#shrink(start, this.deadline, aim === "other" ? entry.forms : []);
    const { best } = entry;
    const surer = sureness(shrunk) - sureness(best);
    if (surer < 0) return undefined;

    if (aim === "other") {
      entry.forms.push(...(await this.#formsOf(shrunk)));
      entry.best = { ...best, others: [...best.others, shrunk] };
    } else if (surer > 0 || compare(this.runner.subject, shrunk.program, best.program) < 0) {
      entry.forms.splice(0, 1, ...(await this.#formsOf(shrunk)));
      // A smaller program may show that some of the others were of its form all along.
      const isOther = best.others.map((other) => !isOfKnownForm(other, entry.forms.slice(0, 1)));
      entry.forms = entry.forms.filter((_, index) => isOther[index - 1] ?? true);
      const others = best.others.filter((_, index) => isOther[index]);
      entry.best = { ...best, ...shrunk, others, shrunkFrom: counts.shrunkFrom };
    } else return undefined;
    return { candidate: entry.best, isNewFinding: !shrunk.failure.doubt && (surer > 0 || aim === "other") };
  }

  #add(best: Candidate, forms: Form[]): News {
    const shrinks = { smaller: 1, surer: 0, other: 0 };
    this.#entries.set(best.failure.signature, { best, forms, failures: 1, shortestRun: best.shrunkFrom, shrinks });
    return { candidate: best, isNewFinding: !best.failure.doubt };
  }

  /** Shrinks a failure without making it doubtful, or of one of `forms`, and then settles its doubt. */
  async #shrink(start: Failed, deadline: number, forms: Form[] = []): Promise<Failed> {
    const { runner } = this;
    let { doubt } = start.failure;
    const fails = async (program: Program): Promise<Failed | undefined> => {
      const failed = await this.#fails(program, start.failure);
      if (!failed || (failed.failure.doubt && !doubt) || isOfKnownForm(failed, forms)) return undefined;
      ({ doubt } = failed.failure);
      return failed;
    };
    // It goes by processor time, so that a busy machine gives the same program. Real time is for what only waits.
    const [mark, until] = [process.cpuUsage(), Math.min(realTime() + SHRINK_MS * 10, deadline)];
    const isOver = (): boolean =>
      realTime() > until || process.cpuUsage(mark).user > SHRINK_MS * 1000 || runner.isSpent;
    const shrunk = await shrink(runner.subject, start, fails, isOver);
    return { ...shrunk, failure: { ...shrunk.failure, doubt: await settleDoubt(runner.subject, shrunk, this.replay) } };
  }

  async #formsOf(shrunk: Failed): Promise<Form[]> {
    return shrunk.failure.doubt ? [] : [await formOf(shrunk, (program) => this.#fails(program, shrunk.failure))];
  }

  async #fails(program: Program, { signature }: Failure): Promise<Failed | undefined> {
    return failingAs(this.runner.subject, await this.replay(program), signature);
  }

  readonly replay = (program: Program): Promise<Trace> =>
    this.runner.replay(program, (step, outcome) => endsRun(this.runner.subject, step, outcome));
}

/** A finding is surer than a doubt, and that is surer than a failure which did not repeat. */
const sureness = ({ failure: { doubt } }: Failed): number => (!doubt ? 2 : doubt === "unrepeated" ? 0 : 1);
