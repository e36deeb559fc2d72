// Runs steps. The search and the replay both go through it.
import { intercept } from "../../../runtime/generated.js";
import { configure } from "../../../runtime/index.js";
import type { Callable, Subject } from "../subject/model.js";
import type { Outcome, Program, Step } from "../program.js";
import type { Replay, Violation } from "../protocol.js";
import type { Journal } from "./channel.js";
import { drain, drainAsync, isIterator, isThenable } from "./drain.js";
import { MISSING, type Memory, evaluate } from "./evaluate.js";
import { invoke, keyOf } from "./invoke.js";
import { type Attempt, type Excuse, excuseFor } from "./judge.js";
import type { Loaded } from "./load.js";
import { passTime, settle } from "./settle.js";
import { type World, idle } from "./world.js";

/** Thrown in place of a `ViolationError`, which is slow to word. */
const STOP = new Error("A contract was broken");
/** How long, in real milliseconds, to wait for a member that may be doing real input or output. */
const PATIENCE = 300;

export class Runner {
  memory: Memory = { results: new Map(), count: 0 };
  /** The first violation of the run that is a finding, and the object that it concerns. */
  violation: Violation | undefined;
  broken: unknown;
  /** Why the last step was rejected, or what it threw. */
  excuse: Excuse | undefined;
  thrown: unknown;
  /** Each run loads the modules anew. */
  reloads = false;

  #attempt: Attempt | undefined;
  #worded = false;
  #raised: unknown;
  /** The callables whose promise was waited for in vain. They are not waited for again. */
  readonly #stalled = new Set<Callable | undefined>();

  constructor(
    readonly subject: Subject,
    public loaded: Loaded,
    readonly world: World,
    readonly journal: Journal,
  ) {
    intercept((failure) => {
      if (this.violation || this.excuse) throw STOP;
      this.excuse = excuseFor(failure, this.#attempt);
      if (this.excuse) throw STOP;
      const { kind, className, member, validator } = failure;
      const through = this.#attempt?.callable.name ?? member;
      this.violation = { kind, className, member, validator, through, unseen: true };
      this.broken = failure.target ?? failure.args;
      this.#raised = STOP;
      if (!this.#worded) throw STOP;
    });
  }

  /** Whether the modules have been loaded as often as memory allows. */
  get isSpent(): boolean {
    return this.loaded.copiesLeft <= 0;
  }

  async begin(seed: number): Promise<void> {
    if (this.reloads) this.loaded = await this.loaded.again();
    this.memory = { results: new Map(), count: 0 };
    this.violation = this.broken = undefined;
    this.world.reset(seed);
    this.journal.begin(seed);
  }

  /** It gives a promise only if the step has to be awaited, as a program would. */
  perform(step: Step): Outcome | Promise<Outcome> {
    this.#attempt = this.excuse = this.thrown = undefined;
    this.journal.note(step);
    if (step.kind === "wait")
      return passTime(step.ms, this.world).then((waited) => this.#end({ status: "completed", waited }));

    const how: Partial<Outcome> = {};
    try {
      const result = this.#run(step);
      if (step.kind === "value") return this.#keep(step, result, {});
      if (isThenable(result)) return this.#await(step, result, { awaited: true });
      if (isIterator(result, Symbol.asyncIterator))
        return this.#await(step, drainAsync(result), { awaited: true }, true);
      if (!isIterator(result, Symbol.iterator)) return this.#keep(step, result, {});
      how.drained = { async: false, whole: true };
      how.drained.whole = drain(result);
      return this.#keep(step, undefined, how);
    } catch (error) {
      return error === MISSING ? { status: "skipped" } : this.#threw(error, how);
    }
  }

  /** Runs a program up to its first violation. With `worded`, that has its report, with what changed. */
  async replay({ seed, steps }: Program, worded = false): Promise<Replay> {
    if (worded !== this.#worded) this.#word(worded);
    await this.begin(seed);
    const outcomes: Outcome[] = [];
    for (const step of steps) {
      const outcome = this.perform(step);
      outcomes.push(outcome instanceof Promise ? await outcome : outcome);
      if (this.violation || this.excuse?.spoils) break;
    }
    const { violation } = this;
    const { usedClock, usedRandom } = this.world;
    await this.finish();
    return { program: { seed, steps: steps.slice(0, outcomes.length) }, outcomes, violation, usedClock, usedRandom };
  }

  /** Lets the work that a run left in the background end, so that it cannot be laid to the next run. */
  async finish(): Promise<void> {
    this.excuse = { cause: "invalid", detail: "", spoils: true };
    await idle();
  }

  #word(worded: boolean): void {
    this.#worded = worded;
    const onViolation = (error: Error): never => {
      this.violation!.message ??= error.message;
      throw (this.#raised = error);
    };
    configure({ explain: worded, onViolation: worded ? onViolation : undefined });
  }

  #run(step: Exclude<Step, { kind: "wait" }>): unknown {
    if (step.kind === "value") return evaluate(step.value, this.memory);
    if (step.kind === "make") {
      this.#attempt = { callable: MAKER, member: "", target: undefined, args: [] };
      return this.loaded.make.get(step.name)!();
    }
    const callable = this.subject.callables[step.callable]!;
    const args = step.args.map((value) => evaluate(value, this.memory));
    const target = step.on && evaluate(step.on, this.memory);
    this.#attempt = { callable, member: String(keyOf(callable)), target, args };
    return invoke(callable, target ?? this.loaded.exports[callable.holder!], args);
  }

  async #await(step: Step, promise: PromiseLike<unknown>, how: Partial<Outcome>, drains = false): Promise<Outcome> {
    const callable = this.#attempt?.callable;
    const settled = await settle(promise, this.world, this.#stalled.has(callable) ? 0 : PATIENCE);
    const outcome = { ...how, waited: settled.waited, ...(drains && { drained: { async: true, whole: true } }) };
    if ("error" in settled) return this.#threw(settled.error, outcome);
    if ("pending" in settled) {
      this.#stalled.add(callable);
      return this.#end({ ...outcome, status: "pending" });
    }
    if (outcome.drained) outcome.drained.whole = settled.value as boolean;
    return this.#keep(step, drains ? undefined : settled.value, outcome);
  }

  #keep({ id }: Step, result: unknown, how: Partial<Outcome>): Outcome {
    if (result !== undefined && !this.excuse) this.memory.results.set(id, result);
    return this.#end({ ...how, status: "completed" });
  }

  #threw(error: unknown, how: Partial<Outcome>): Outcome {
    this.thrown = error;
    if (this.violation && error === this.#raised) this.violation.unseen = false;
    return this.#end({ ...how, status: "threw" });
  }

  #end(outcome: Outcome): Outcome {
    if (this.violation) outcome.status = "failed";
    else if (this.excuse) outcome.status = /denied|threw/.test(this.excuse.cause) ? "threw" : "rejected";
    return outcome;
  }
}

/** Stands for one of the user's makers. What breaks inside it is no finding. */
const MAKER: Callable = { form: "function", name: "make", parameters: [], offers: [], own: false };
