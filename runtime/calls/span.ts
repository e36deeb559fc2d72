import type { Chain } from "../classes/chain.js";
import { type Args, type Check, type Objection, GENERATOR, HOLD, SKIP_ENTRY, SKIP_EXIT } from "../protocol.js";
import { reports } from "../report/breakages.js";
import { type Failure, Question, test } from "../report/failure.js";
import { report } from "../report/report.js";
import { ViolationError } from "../report/violation-error.js";
import type { Call, When } from "../types.js";
import { type Frame, NESTED, NOBODY } from "./frame.js";
import { disposer, steppedIterable } from "./implicit-suspension.js";
import { type Suspended, addSuspended, removeSuspended } from "./suspended.js";

/**
 * A call that can be suspended. It holds its object only while its own code runs. Async calls that it starts on the
 * same object share it as their root, and whichever of them ends last runs the root's exit check.
 */
export class Span implements Check {
  frame: Frame = NESTED;
  /** Its code is not rewritten, so what it does after an `await` looks like calls from outside. */
  opaque = false;
  private check: Check | undefined = undefined;
  private root: Span = this;
  /** On a root: the calls that have not ended, itself included. */
  private open = 1;
  /** The frame that an async call started in, until it is first suspended. */
  private caller: Frame | undefined = undefined;
  /** The call that a generator started in. */
  private parent: Span | undefined = undefined;
  private outermost = false;
  private running = true;
  private listed: Suspended | undefined = undefined;
  private ended = false;
  private readonly since = reports.count;

  constructor(
    private readonly chain: Chain,
    private readonly self: object,
    private member: string,
    private args: Args,
    private readonly bits: number,
  ) {}

  start(): this {
    const caller = this.chain.find(this.self);
    if (caller && !(this.bits & GENERATOR)) {
      this.caller = caller;
      return this;
    }
    if (caller?.exit instanceof Span) this.parent = caller.exit;
    if ((this.bits & HOLD) !== HOLD) this.check = this.chain.check();
    if (!caller) this.take();
    this.outermost = this.frame !== NESTED;
    return this;
  }

  /** The check that is due on entry. Rewritten code runs it, so that each method has a call site of its own. */
  entry(): Check | undefined {
    const check = this.outermost ? this.check : undefined;
    if (this.bits & SKIP_EXIT) this.check = undefined;
    if (!(this.bits & SKIP_ENTRY)) return check;
    check?.begin?.(this.self, this.member);
    return undefined;
  }

  suspend<T>(value?: T): T | undefined {
    if (!this.running || this.ended) return value;
    if (!this.listed && (this.opaque || this.frame !== NESTED || !(this.bits & GENERATOR)))
      this.listed = addSuspended(this.self, this.member, this.opaque);
    if (this.caller) this.join(this.caller);
    this.release();
    this.running = false;
    return value;
  }

  resume<T>(value?: T): T | undefined {
    if (!this.running && !this.ended) {
      if (!this.chain.find(this.self)) this.take();
      this.running = true;
    }
    return value;
  }

  /** Wraps what `yield*` or `for await` iterates over. */
  each(source: unknown): unknown {
    return this.ended ? source : steppedIterable(this, source);
  }

  /** A resource that resumes or suspends the call when a `using` block is left. */
  disposer(resume: boolean): object {
    return disposer(this, resume);
  }

  threw(error: unknown): unknown {
    if (error instanceof ViolationError) {
      this.resume();
      // The violation goes on as it is. What is left of an async call that was nested still has its root's check.
      this.check = undefined;
      this.leave();
      this.release();
    } else {
      const failure = this.finish("throw");
      report(failure && Object.assign(failure, { thrown: error }), this.threw);
    }
    return error;
  }

  end(): void {
    const failure = this.finish("exit");
    if (failure) report(failure, this.end);
  }

  private finish(when: When): Failure | undefined {
    this.resume();
    const { root } = this;
    const due = this.leave() && this.frame !== NESTED && !this.hasOpenParent();
    const failure = due ? test(root.check, this.self, root.member, root.args, when) : undefined;
    if (failure) failure.since = root.since;
    this.release();
    return failure;
  }

  /** Stands in for the exit check of a synchronous call that has started async ones. */
  test(_self: object, call?: Call): Objection | undefined {
    if (!call) return new Question(() => this);
    this.member = call.member;
    this.args = call.args;
    this.open--;
    this.caller?.divert(undefined);
    this.caller = undefined;
    return undefined;
  }

  /** Whether a call that this generator started in has still to end, and so to check the object. */
  private hasOpenParent(): boolean {
    let { parent } = this;
    while (parent?.open === 0) ({ parent } = parent);
    return !!parent;
  }

  /** Ends this call, and tells whether it was the last of its root's. */
  private leave(): boolean {
    if (this.ended) return false;
    this.ended = true;
    if (this.listed) removeSuspended(this.self, this.listed);
    return --this.root.open === 0;
  }

  private take(): void {
    if (!this.chain.construction.includes(this.self)) this.frame = this.chain.occupy(this.self, this.root);
  }

  private release(): void {
    if (this.frame !== NESTED) this.chain.vacate(this.frame);
    this.frame = NESTED;
  }

  private join(caller: Frame): void {
    this.caller = undefined;
    if (!(caller.exit instanceof Span)) {
      // The frame may outlive the call, so the root that it points to must not hold the object.
      const root = new Span(this.chain, NOBODY, "", [], 0);
      root.check = caller.exit;
      root.caller = caller;
      caller.divert(root);
    }
    this.root = caller.exit as Span;
    this.root.open++;
  }

  static idle(): Span {
    const span = new Span(undefined as never, NOBODY, "", [], 0);
    span.ended = true;
    return span;
  }
}

/** The span of a call whose `this` is not a checked object. */
export const IDLE: Span = Span.idle();
