import { type Args, type Check, GENERATOR, SKIP_ENTRY, SKIP_EXIT } from "../base/protocol.js";
import { switches } from "../base/settings.js";
import type { When } from "../base/types.js";
import { ViolationError } from "../base/violation-error.js";
import type { Actor } from "../report/failure.js";
import { runCheck } from "../rules/follow-ups.js";
import { Exemption } from "./exemption.js";
import { disposer, steppedIterable } from "./implicit-suspension.js";
import { isValid } from "./invariants.js";
import { noteCount, notesOn } from "./notes.js";
import { type Watch, type Watches, countCall, current, withWatches } from "./overlap.js";
import { NESTED, type RunningCall } from "./running-call.js";
import { SharedExit } from "./shared-exit.js";
import { type SuspendedCalls, addSuspended, removeSuspended } from "./suspended.js";
import type { Tracker } from "./tracker.js";
import { takePostponed } from "./unfinished.js";

let lastId = 0;

/**
 * A call of an async method or a generator. Its object is busy only while its own code runs: built code calls `suspend`
 * before each `await` and `yield`, and `resume` after it.
 */
export class SuspendableCall {
  /** What marks the object as busy, if this call does. */
  running: RunningCall = NESTED;
  /** Set by a wrapper, which cannot call `resume` after an `await`: the name that the stack shows when it has. */
  frameName: string | undefined = undefined;
  private readonly id = (lastId = (lastId % 1e9) + 1);
  private readonly ownExit: SharedExit;
  /** Its own exit, or that of the call that it was started in. */
  private exit: SharedExit;
  /** For an async call that was started in another call on the object: that call, until this one is first suspended. */
  private caller: RunningCall | undefined = undefined;
  /** For a generator that was started in a suspendable call on the object: the exit of that call. */
  private outerExit: SharedExit | undefined = undefined;
  private listed: SuspendedCalls | undefined = undefined;
  /** The watches that its code runs under, and those to go back to when it stops. */
  private watches: Watches = current.watches;
  private outerWatches: Watches = current.watches;
  private state: "running" | "suspended" | "ended" = "running";

  /** A call with no `tracker` has no checks. */
  constructor(
    private readonly tracker: Tracker | undefined,
    private readonly self: object,
    private readonly target: object,
    private readonly member: string,
    args: Args,
    private readonly bits: number,
    actor?: Actor,
  ) {
    this.exit = this.ownExit = new SharedExit(undefined, member, args);
    if (tracker) this.start(tracker, actor);
    else this.state = "ended";
  }

  private start(tracker: Tracker, actor: Actor | undefined): void {
    const { self, target, bits, member } = this;
    if (tracker.countsCalls) countCall(target);
    const caller = tracker.find(target);
    // An exempt call that can change who is to blame keeps an exit of its own.
    const exemption = caller && tracker.nestedCheckFor(caller, bits, member);
    if (caller && !exemption && !(bits & GENERATOR)) {
      this.caller = caller;
      if (caller.exit instanceof SharedExit) caller.exit.lastStarted = 0;
      return;
    }
    if (caller?.exit instanceof SharedExit && !exemption) this.outerExit = caller.exit;
    this.exit.check = exemption ?? tracker.checkFor(self, target, bits, member, actor);
    if (!caller || exemption) this.occupy();
  }

  /** The check that is due on entry. Built code runs it, so that each method has a call site of its own for V8. */
  entry(): Check | undefined {
    const { exit, bits } = this;
    let check = this.running === NESTED ? undefined : exit.check;
    if (check instanceof Exemption) check = check.entry;
    else if (bits & SKIP_EXIT) exit.check = undefined;
    if (!(bits & SKIP_ENTRY)) return check;
    check?.begin?.(this.self, this.member, exit.args);
    return undefined;
  }

  suspend<T>(value?: T): T | undefined {
    if (this.state !== "running") return value;
    if (this.caller) {
      this.exit = SharedExit.of(this.caller);
      this.exit.open++;
      this.exit.lastStarted = this.id;
      this.caller = undefined;
    }
    // The inner generators of a recursive one are not worth listing.
    if (!this.listed && (this.frameName !== undefined || this.running !== NESTED || !(this.bits & GENERATOR))) {
      this.listed = addSuspended(this.target, this.member, this.bits, this.frameName);
      this.exit.listed++;
    }
    this.exemption?.suspend(this.self, this.exit.listed);
    this.vacate();
    current.watches = this.outerWatches;
    this.state = "suspended";
    return value;
  }

  resume<T>(value?: T): T | undefined {
    if (this.state !== "suspended") return value;
    if (!this.tracker!.find(this.target)) this.occupy();
    this.state = "running";
    this.outerWatches = current.watches;
    current.watches = this.exit.watches ? withWatches(this.watches, this.exit.watches) : this.watches;
    if (this.tracker!.countsCalls) countCall(this.target);
    if (noteCount() > this.exit.since) this.dropOldNotes();
    this.exemption?.resume(this.self, this.exit.listed);
    return value;
  }

  /** What stands for the exit check of an exempt call, if this call is one or is part of one, and is outermost. */
  private get exemption(): Exemption | undefined {
    const { check } = this.exit;
    return check instanceof Exemption && this.running !== NESTED ? check : undefined;
  }

  /** An object that was left invalid during this call may have been mended since, and the usual call does not say so. */
  private dropOldNotes(): void {
    const { exempt, callback } = notesOn(this.target) ?? {};
    if ((exempt ?? callback) && this.running !== NESTED && this.exit.check && !this.exemption)
      isValid(this.tracker!.checked, this.self, this.member, this.exit.args, "entry");
  }

  /** Whether it tells the runtime each time that it goes on. */
  get isFollowed(): boolean {
    return this.state === "running" && this.frameName === undefined;
  }

  /** Makes this call, and those that it starts, part of what `watch` watches. */
  own(watch: Watch): void {
    if (this.state === "running") current.watches = this.watches = withWatches(this.watches, [watch]);
  }

  /** Wraps what `yield*` or `for await` iterates over. */
  each(source: unknown): unknown {
    return this.state === "ended" ? source : steppedIterable(this, source);
  }

  disposer(resume: boolean): object {
    return disposer(this, resume);
  }

  /** Notes that the call returns the promise of the async method that it has just called. */
  handOver<T>(promise: T): T {
    return this.exit === this.ownExit ? this.running.handOver(promise) : promise;
  }

  /** Ends the call, and gives the error back unless there is a violation to throw. */
  threw(error: unknown, top: Function = this.threw): unknown {
    // A violation goes on as it is, with no second one for the same call.
    if (error instanceof ViolationError) this.ownExit.check = undefined;
    this.finish("throw", top, error);
    return error;
  }

  end(top: Function = this.end): void {
    this.finish("exit", top);
  }

  private finish(when: When, top: Function, thrown?: unknown): void {
    if (this.state === "ended") return;
    this.resume();
    this.state = "ended";
    const { self, exit, exemption } = this;
    current.watches = this.outerWatches;
    if (this.listed) {
      removeSuspended(this.target, this.listed);
      exit.listed--;
    }
    exemption?.suspend(self, exit.listed);
    const { check, member, args, since } = exit;
    const isLast = --exit.open === 0 && this.running !== NESTED && !this.outerExit?.open;
    const isDue = isLast && !exemption && !(when === "throw" && thrown instanceof ViolationError);
    const breach = isDue ? runCheck(check, self, member, args, when) : undefined;
    this.vacate();
    const inBackground = exit !== this.ownExit && exit.handedOver !== this.id;
    breach?.add({ thrown, since, inBackground }).raise(self, member, args, when, undefined, top);
    const postponed = takePostponed(this.target);
    if (when === "exit") postponed?.();
  }

  private occupy(): void {
    const { tracker, target } = this;
    if (!tracker!.construction.includes(target)) this.running = tracker!.occupy(target, this.exit);
  }

  private vacate(): void {
    if (this.running !== NESTED) this.tracker!.vacate(this.running);
    this.running = NESTED;
  }
}

/** Stands for every suspendable call that has no checks. */
export const UNCHECKED_CALL: SuspendableCall = new SuspendableCall(undefined, {}, {}, "", [], 0);

export function startSuspendable(
  tracker: Tracker,
  self: object,
  target: object,
  member: string,
  args: Args,
  bits: number,
  actor?: Actor,
): SuspendableCall {
  const { checked } = tracker;
  if (!tracker.isNeeded || switches.paused) return UNCHECKED_CALL;
  return new SuspendableCall(
    tracker,
    self,
    target,
    member,
    args,
    bits | checked.exemptionOf(member, actor?.role),
    actor,
  );
}
