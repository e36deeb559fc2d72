// Runs steps, and says what happened in each. It does not say what that means. The search and the replay both use it.
import type { Program, Result, Step } from "../program/program.js";
import type { Outcome, Thrown, Trace, Violation } from "../program/trace.js";
import type { Callable, Subject } from "../subject/model.js";
import type { Supplies } from "../values/drawing.js";
import type { Scope } from "../values/kind.js";
import { build } from "../values/values.js";
import type { BranchLog } from "./branches.js";
import { drain, drainAsync, isIterator, isThenable } from "./drain.js";
import { describeThrown } from "./errors.js";
import { invoke, invokeMaker, keyOf } from "./invoke.js";
import type { Loaded } from "./load.js";
import { fieldOf, isObject, sizesOf, stateOf } from "./objects.js";
import { ViolationError, configure, intercept, validate } from "./runtime.js";
import { Schedule } from "./schedule.js";
import { passTime, passToTimer, settle } from "./settle.js";
import { Sweeper } from "./sweep.js";
import { type Attempt, type Raised, greatestRead, isOwnCheck, reportIn, violationOf } from "./violation.js";
import { type World, idle } from "./world.js";

/** Each step is written down before it runs, so that another process can tell which one never ended. */
export interface Journal {
  begin(setting: Omit<Program, "steps">): void;
  note(step: Step): void;
}

/** Thrown in place of a violation with its own message, which is slow to word. */
const STOP = new ViolationError("A contract was broken");
/** Thrown for a value that needs a result which is not there. */
const MISSING = Symbol("missing");
/** How long, in real milliseconds, to wait for a member that may be doing real input or output. */
const PATIENCE = 300;
/** Code that catches a violation and tries again could raise any number of them. */
const MOST_VIOLATIONS = 4;
const STACK_DEPTH = Error.stackTraceLimit;

export class Runner {
  /** Each run loads the modules anew. */
  reloads = false;
  /** That of the present run. */
  schedule = new Schedule(undefined);

  #results = new Map<number, unknown>();
  #count = 0;
  #mode: "search" | "replay" | "worded" = "search";
  /** Of the step under way: what has happened so far, its call, and the steps whose results it has. */
  #outcome: Outcome | undefined;
  #attempt: Attempt | undefined;
  #touched: number[] = [];
  #isPausing = false;
  /**
   * After an awaited step, work in the background goes on for a few microtasks before the next step starts. A violation
   * that it raises then is kept here for the next wait, which is where a printed program would show it.
   */
  #between: Outcome | undefined;
  /** While the runner itself validates an object, this takes the violation. */
  #listener: ((raised: Raised) => void) | undefined;
  /** The error that was thrown for the step's first violation. */
  #raisedError: unknown;
  /** The callables whose promise was waited for in vain. They are not waited for again. */
  readonly #stalled = new Set<Callable | undefined>();
  readonly #sweeper = new Sweeper((object) => this.#validate(object));

  readonly #scope: Scope = {
    result: ({ step, path }) => {
      this.#touched.push(step);
      let value = this.#results.get(step);
      for (const key of path) value = (value as Record<string | number, unknown> | undefined)?.[key];
      if (value === undefined || value === null) throw MISSING;
      return value;
    },
    contracts: () => this.loaded.contracts,
    count: () => ++this.#count,
    manual: (value, work) => this.schedule.manual(value, work),
    signal: (id) => this.schedule.signal(id),
    called: (method, doubtful) => {
      const calls = this.#outcome && (this.#outcome.stubCalls ??= []);
      if (calls && !calls.some((call) => call.method === method)) calls.push({ method, doubtful });
    },
    locked: () => {
      if (this.#outcome) this.#outcome.locked = true;
    },
  };

  constructor(
    readonly subject: Subject,
    public loaded: Loaded,
    readonly world: World,
    readonly branches: BranchLog,
    private readonly journal: Journal,
  ) {
    intercept((raised) => (this.#listener ? this.#listener(raised) : this.#record(raised)));
  }

  /** Whether the modules have been loaded as often as memory allows. */
  get isSpent(): boolean {
    return this.loaded.copiesLeft <= 0;
  }

  /** What values can be drawn from, besides types. */
  supplies(): Supplies {
    const peek = ({ step, path }: Result): unknown => path.reduce<unknown>(fieldOf, this.#results.get(step));
    return {
      makers: new Set(this.loaded.make.keys()),
      constraints: this.loaded.constraints,
      contracts: this.loaded.contracts,
      peek,
      read: (result) => {
        try {
          return peek(result) ?? this.#scope.result(result);
        } catch {
          // The user's getter threw, so it has nothing to give. Calling it as a member shows that.
          return undefined;
        }
      },
      sizesOf: (result) => sizesOf(peek(result)),
    };
  }

  resultOf(step: number): unknown {
    return this.#results.get(step);
  }

  /** A list that differs whenever what a step gave does. */
  stateOf({ step, path }: Result): unknown[] {
    return stateOf(path.reduce<unknown>(fieldOf, this.#results.get(step)));
  }

  async begin(setting: Omit<Program, "steps">): Promise<void> {
    this.journal.begin(setting);
    this.world.reset(setting);
    if (this.reloads) {
      this.loaded = await this.loaded.again();
      this.world.reset(setting);
    }
    this.#results = new Map();
    this.#count = 0;
    if (setting.schedule || this.schedule.kind) this.schedule = new Schedule(setting.schedule);
  }

  /** Notes a rejection that nothing handled. Only with a schedule is it known in which step that comes to light. */
  noteUnhandled(error: unknown): void {
    if (this.#outcome && this.schedule.kind && !(error instanceof ViolationError))
      this.#outcome.unhandled ??= describeThrown(error);
  }

  /** It gives a promise only if the step has to be awaited, as a program would. */
  perform(step: Step): Outcome | Promise<Outcome> {
    const outcome: Outcome = (this.#outcome = { ending: "returned" });
    this.#attempt = this.#raisedError = undefined;
    this.#touched = [];
    this.#sweeper.nextStep();
    if (this.#mode !== "search") this.branches.recent = new Set();
    this.journal.note(step);
    if (!this.schedule.kind) this.#between ??= { ending: "returned" };
    if (step.kind === "wait") {
      if (this.#between?.violations) outcome.violations = this.#between.violations;
      if (this.#between) this.#between.violations = undefined;
      return this.#pause(step, outcome);
    }
    if (step.kind === "answer" || step.kind === "abort") {
      if (!(step.kind === "abort" ? this.schedule.abort(step) : this.schedule.answer(step, outcome)))
        outcome.ending = "skipped";
      const pauses = step.kind === "answer" && !step.hasty && outcome.ending !== "skipped";
      return pauses ? this.#pause(step, outcome) : this.#end(step, outcome);
    }

    let settling: PromiseLike<unknown> | undefined;
    try {
      // No stack of the user's code is ever shown, and stacks are most of the cost of a throw.
      Error.stackTraceLimit = 0;
      const result = this.#start(step, outcome);
      if (step.kind === "value") this.#keep(step, result);
      else if (isThenable(result)) settling = result;
      else if (step.kind === "call" && isIterator(result, Symbol.asyncIterator)) {
        const drained = (outcome.drained = { async: true, whole: true as boolean });
        settling = drainAsync(result).then((whole) => void (drained.whole = whole));
      } else if (step.kind === "call" && isIterator(result, Symbol.iterator)) {
        outcome.drained = { async: false, whole: true };
        outcome.drained.whole = drain(result);
      } else this.#keep(step, result);
    } catch (error) {
      // With no attempt, the step's arguments could not be built: a result is missing, or its getter threw.
      if (this.#attempt && error !== MISSING) this.#threw(error, outcome);
      else outcome.ending = "skipped";
    } finally {
      Error.stackTraceLimit = STACK_DEPTH;
    }
    if (settling && "started" in step && step.started) settling = void this.#follow(step, settling, outcome);
    return settling ? this.#await(step, settling, outcome) : this.#end(step, outcome);
  }

  /** Runs a program until `stops` says so. With `worded`, each violation has its report, with what changed. */
  async replay(program: Program, stops: (step: Step, outcome: Outcome) => boolean, worded = false): Promise<Trace> {
    const { steps, ...setting } = program;
    this.#setMode(worded ? "worded" : "replay");
    await this.begin(setting);
    const outcomes: Outcome[] = [];
    for (const step of steps) {
      const outcome = this.perform(step);
      outcomes.push(outcome instanceof Promise ? await outcome : outcome);
      if (stops(step, outcomes.at(-1)!)) break;
    }
    const trace = await this.finish({ ...setting, steps: steps.slice(0, outcomes.length) }, outcomes);
    this.#setMode("search");
    return trace;
  }

  /** Ends a run. The work that it left in the background ends too, so that it cannot be laid to the next run. */
  async finish(program: Program, outcomes: Outcome[]): Promise<Trace> {
    this.#between = undefined;
    const { usedClock, usedUptime, chance } = this.world;
    const trace = { program, outcomes, usedClock, usedUptime, chance: [...chance] };
    await idle();
    this.schedule.restoreMethods();
    return trace;
  }

  #setMode(mode: "search" | "replay" | "worded"): void {
    if (mode === "worded" || this.#mode === "worded") configure({ explain: mode === "worded" });
    this.#mode = mode;
    this.branches.recent = undefined;
  }

  #start(step: Exclude<Step, { kind: "wait" | "answer" | "abort" }>, outcome: Outcome): unknown {
    const scope = this.#scope;
    if (step.kind === "value") return build(step.value, scope);
    // The sweep that follows does the same.
    if (step.kind === "validate" || step.kind === "join") return undefined;
    if (step.kind === "hold") {
      if (!this.schedule.hold(step, scope.result(step.holder) as object)) throw MISSING;
      return undefined;
    }
    // Shrinking may have dropped what ended the last call.
    if (step.kind !== "make" && this.schedule.kind === "serial" && this.schedule.started.size > 0) throw MISSING;
    if (step.kind === "invoke") {
      const callee = scope.result(step.callee) as () => unknown;
      if (typeof callee !== "function") throw MISSING;
      this.#attempt = { member: "", target: undefined, args: [], makes: false };
      return callee();
    }
    if (step.kind === "make") {
      const subject = step.subject && scope.result(step.subject);
      this.#attempt = { member: "", target: undefined, args: [], makes: false };
      return invokeMaker(this.loaded.make.get(step.name)!, step, subject, outcome);
    }
    const callable = this.subject.callables[step.callable]!;
    const args = step.args.map((value) => build(value, scope));
    const target = step.on && scope.result(step.on);
    this.#attempt = { member: String(keyOf(callable)), target, args, makes: !!callable.makes || !!callable.abstract };
    return invoke(callable, target ?? this.loaded.exports[callable.holder!], args);
  }

  async #pause(step: Step, outcome: Outcome): Promise<Outcome> {
    const { schedule, world } = this;
    this.#isPausing = true;
    if (step.kind === "wait" && step.untilTimer) Object.assign(outcome, await passToTimer(world));
    else if (step.kind === "wait" && (step.ms > 0 || !schedule.kind))
      Object.assign(outcome, await passTime(step.ms, world));
    else await idle();
    this.#isPausing = false;
    if (schedule.started.size > 0 && schedule.unanswered + world.clock.countTimers() === 0)
      outcome.stalled = [...schedule.started];
    return this.#end(step, outcome);
  }

  /** Lets a call go on by itself. Its end is noted in whichever step is then under way. */
  #follow({ id }: Step, promise: PromiseLike<unknown>, outcome: Outcome): void {
    const [{ started }, results, raisedError] = [this.schedule, this.#results, this.#raisedError];
    outcome.started = true;
    // A call that broke a rule at once is over, and its promise only brings the error.
    if (outcome.violations) outcome.violations[0]!.caught = false;
    else started.add(id);
    const end = (failed: boolean) => (value: unknown) => {
      const now = this.#outcome;
      if (!started.delete(id) || !now || results !== this.#results) return;
      const isViolation = failed && !!now.violations && value === (this.#raisedError ?? raisedError);
      if (isViolation) now.violations![0]!.caught = false;
      const thrown = failed && !isViolation ? describeThrown(value) : undefined;
      (now.ended ??= []).push({ step: id, thrown });
      if (thrown?.by === "engine" && this.#isPausing) this.#noteEngineError(thrown, now);
      if (!failed && value !== undefined) results.set(id, value);
    };
    Promise.resolve(promise).then(end(false), end(true));
  }

  async #await(step: Step, promise: PromiseLike<unknown>, outcome: Outcome): Promise<Outcome> {
    const callable = step.kind === "call" ? this.subject.callables[step.callable] : undefined;
    const isHopeless = this.#stalled.has(callable) || !this.schedule.isAtRest;
    const settled = await settle(promise, this.world, isHopeless ? 0 : PATIENCE);
    Object.assign(outcome, { awaited: true, waited: settled.waited });
    if ("error" in settled) this.#threw(settled.error, outcome);
    else if ("value" in settled) this.#keep(step, settled.value);
    else {
      outcome.ending = "pending";
      if (!isHopeless) this.#stalled.add(callable);
      // A plain method that returns a promise is not known to the runtime as suspended.
      if (isObject(this.#attempt?.target)) this.#sweeper.excuse(this.#attempt.target);
    }
    return this.#end(step, outcome);
  }

  #keep({ id }: Step, result: unknown): void {
    if (result === undefined || this.#outcome!.violations) return;
    this.#results.set(id, result);
    if (isObject(result)) this.#touched.push(id);
  }

  #threw(error: unknown, outcome: Outcome): void {
    outcome.ending = "threw";
    if (outcome.violations && error === this.#raisedError) outcome.violations[0]!.caught = false;
    else outcome.thrown = describeThrown(error);
    if (outcome.thrown?.by === "engine") this.#noteEngineError(outcome.thrown, outcome);
  }

  #noteEngineError(thrown: Thrown, outcome: Outcome): void {
    outcome.thrown ??= thrown;
    outcome.heldInvalid = [...this.#results.values()].some((each) => isObject(each) && this.#sweeper.wasExcused(each));
  }

  #end(step: Step, outcome: Outcome): Outcome {
    // What an abort or a hasty answer sets off has yet to run.
    const isEarly = step.kind === "abort" || (step.kind === "answer" && step.hasty) || !this.schedule.isAtRest;
    if (!outcome.violations && outcome.ending !== "skipped" && step.kind !== "value" && !isEarly) {
      const isChecked = step.kind === "call" && this.subject.callables[step.callable]!.form !== "get";
      const violation =
        this.#mode === "search" && (step.kind === "call" || step.kind === "make")
          ? this.#sweeper.quickly(this.#results, this.#touched, isChecked && this.#attempt!.target)
          : this.#sweeper.thoroughly(this.#results, this.#touched, this.#mode !== "search");
      if (violation) outcome.violations = [violation];
    }
    if (this.branches.recent) outcome.branches = [...this.branches.recent];
    this.#outcome = undefined;
    return outcome;
  }

  /** Notes a violation that the runtime raised. One that comes outside a run is left over from one that has ended. */
  #record(raised: Raised): void {
    const outcome = this.#outcome ?? this.#between;
    if (!outcome || outcome.violations?.length === MOST_VIOLATIONS) throw STOP;
    const violation = violationOf(raised, isOwnCheck(raised, this.#attempt) ? "own" : "inner");
    violation.excused = isObject(raised.target) && this.#sweeper.wasExcused(raised.target);
    // In a pause, the check is taken to be that of one of the started calls.
    const hasOthers = this.schedule.started.size > Number(this.#isPausing) || this.schedule.unanswered > 0;
    if (hasOthers && violation.kind === "invariant" && !violation.excused) {
      if ((outcome.passing ??= []).length < MOST_VIOLATIONS) outcome.passing.push(violation);
      return this.#word(violation, false);
    }
    violation.caught = true;
    (outcome.violations ??= []).push(violation);
    this.#complete(violation, raised);
  }

  /** Has the runtime word the violation that it is raising. A handler that stayed would hear of an object only once. */
  #word(violation: Violation, throws: boolean): void {
    const onViolation = (error: Error): void => {
      configure({ onViolation: undefined });
      if (this.#mode === "worded") violation.report = reportIn(error.message);
      if (!throws) return;
      this.#raisedError ??= error;
      throw error;
    };
    configure({ onViolation });
  }

  #validate(object: object): Violation | undefined {
    let violation: Violation | undefined;
    this.#listening(object, (raised) => this.#complete((violation ??= violationOf(raised, "sweep")), raised));
    return violation;
  }

  /** Adds what is slow to find out, which only a replay needs. It throws, unless the runtime is to word the report. */
  #complete(violation: Violation, raised: Raised): void {
    const stop = (): never => {
      throw STOP;
    };
    if (this.#mode !== "search") violation.read = greatestRead(raised, (object) => this.#listening(object, stop));
    if (this.#mode === "worded") return this.#word(violation, true);
    this.#raisedError ??= STOP;
    stop();
  }

  #listening(object: object, listener: (raised: Raised) => void): void {
    const outer = this.#listener;
    this.#listener = listener;
    try {
      validate(object);
    } catch {
      // The listener has had the violation. A validator that cannot be used throws at every call too, and shows there.
    } finally {
      this.#listener = outer;
    }
  }
}
