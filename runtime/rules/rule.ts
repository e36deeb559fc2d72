import { chainOf } from "../classes/registry.js";
import type { Args, Check, RuleSpec, Slot } from "../protocol.js";
import { Failure, Question } from "../report/failure.js";
import { isError } from "../report/contents.js";
import { printable } from "../report/preview.js";
import { ViolationError } from "../report/violation-error.js";
import { gate } from "../settings.js";
import type { Site } from "../site.js";
import { afterThisRun, attempt, ignore, isThenable, parentOf } from "../values.js";
import { adapt, isPlainFunction } from "./adapt.js";

/** The value of a condition's part that was not evaluated, and of a validator that is not made yet. */
export const UNSET: unique symbol = Symbol();

/**
 * One validator or condition at one place, with the services that its `test` calls.
 *
 * Each rule has a prototype of its own, for the declared fields that `test` reads. The engine takes a prototype's
 * property for a constant until it is written a second time, so their first values are on the class's prototype.
 */
export class Rule implements Check {
  declare readonly spec: RuleSpec;
  declare readonly site: Site;
  declare readonly test: RuleSpec["test"];
  declare readonly question: Question;
  declare readonly gate: typeof gate;
  declare readonly unset: typeof UNSET;
  /** The invariant to run first. */
  declare readonly before: Rule | undefined;
  /** The function to call for the validator that was seen last. */
  declare readonly adapted: Function | undefined;
  /** That function can see a second argument, so has to be told of the call. */
  declare readonly curious: boolean;
  /** That function, if it needs no `this` and is not curious. A plain call can be inlined, and `apply` cannot. */
  declare readonly simple: Function;
  /** The names that the rule needs, if it needs any, have not been seen to be initialised. */
  declare readonly waiting: boolean;
  /** The validator is `keys`, which has to know the class even in a constructor. */
  scoped = false;
  /** It starts as a function, since comparing only objects is what the engine does fastest. */
  private seen: unknown = ignore;
  private made: unknown = UNSET;
  private overdue = false;
  private skipped = false;

  constructor(spec: RuleSpec, site: Site) {
    this.spec = spec;
    this.site = site;
    Object.setPrototypeOf(this, Object.create(Rule.prototype));
    this.fix({ test: spec.test, question: new Question((self) => site.chain(self, self.constructor).last) });
    if (spec.needs)
      afterThisRun(() => {
        if (this.skipped && !this.ready())
          console.warn(this.misuse("has no value yet, so its checks were skipped").message);
        this.overdue = true;
      });
  }

  follow(before: Rule | undefined): this {
    this.fix({ before });
    return this;
  }

  guards(key: PropertyKey, slot: Slot, isStatic: boolean): boolean {
    const { spec } = this;
    return spec.member === key && (spec.slot ?? "value") === slot && !!spec.static === isStatic;
  }

  /**
   * Whether the names that the rule needs have their values. A module may use a class before the line that declares
   * its validator has run, which is no mistake. A bundler makes such a name `undefined` where it would have thrown.
   */
  ready(): boolean {
    const values = attempt(this.spec.needs!);
    const ready = !!values && (this.overdue || !values.includes(undefined));
    if (ready) this.fix({ waiting: false });
    else this.skipped = true;
    return ready;
  }

  /** The value of the tag's expression, which is evaluated once. */
  value(): unknown {
    if (this.made === UNSET) this.made = this.spec.make?.();
    return this.made;
  }

  use(validator: unknown): Function {
    return validator === this.seen ? this.adapted! : this.learn(validator);
  }

  /** Calls a validator that is a property of the object. A method of the object is not given the object again. */
  callOwn(validator: unknown, owner: unknown, self: unknown, args: unknown[]): unknown {
    // Each object may have a function of its own, so what is learnt of one would not last.
    if (!isPlainFunction(validator)) return this.use(validator).apply(self, args);
    const bare = owner === self && this.spec.kind === "invariant" && this.spec.subject === undefined;
    if (!bare) return validator.apply(owner, args);
    return validator.length === 0 ? validator.call(self) : validator.call(self, args[1]);
  }

  /** Runs a call rule from outside the body that it was written for. */
  run(self: unknown, args: Args): ReturnType<RuleSpec["test"]> {
    const { pick } = this.spec;
    const inputs = pick ? attempt(() => pick.apply(this, args as unknown[])) : [args, ...Array.from(args)];
    return inputs && this.test(self, ...inputs);
  }

  /** Stands for an `old(x)` that threw. The error is kept for later, since the condition may never ask for the value. */
  lost(error: unknown): Failure {
    return new Failure(this, error, true);
  }

  /** The value of an `old(x)`. */
  past(value: unknown): unknown {
    if (value instanceof Failure) throw value.result;
    return value;
  }

  /** Stands in `pick` for a default value that must not be evaluated a second time. */
  skip(): never {
    throw UNSET;
  }

  /** Decides what a result other than `true` or `undefined` means. */
  judge(result: unknown, self: unknown, values?: unknown[]): Failure | undefined {
    if (typeof result === "function")
      throw this.misuse("returned a function. If it makes a validator, call it in the tag, as in within(0, 10)");
    if (isThenable(result)) {
      result.then(undefined, ignore);
      throw this.misuse("returned a promise. A check cannot wait, so a validator or a schema must not be async");
    }
    const passed = result && typeof result !== "string" && !isError(result);
    return passed || this.isReplaced(self) ? undefined : new Failure(this, result, false, values);
  }

  /** Decides what it means that the validator threw. */
  threw(error: unknown, self: unknown, values?: unknown[]): Failure | undefined {
    if (error instanceof ViolationError || misuses.has(error as object) || isOutOfStack(error)) throw error;
    return this.isReplaced(self) ? undefined : new Failure(this, error, true, values);
  }

  /** An error for a mistake in the validator itself, as opposed to the object. */
  misuse(problem: string): TypeError {
    const error = new TypeError(printable(`The validator ${this.spec.text} (${this.spec.at}) ${problem}.`));
    misuses.add(error);
    return error;
  }

  private learn(validator: unknown): Function {
    const adapted = adapt(this, validator);
    this.seen = validator;
    const source = Function.prototype.toString.call(adapted);
    const takesOne =
      adapted.length < 2 && /^[\w$ ]*\([^()=./]+\)|^[\w$]+ *=>/.test(source) && !source.includes("arguments");
    const curious = !takesOne && this.spec.kind === "invariant" && this.spec.subject === undefined;
    this.fix({ adapted, curious, simple: curious || /this|super|eval|\[native code]/.test(source) ? ignore : adapted });
    return adapted;
  }

  private fix(values: Partial<Rule>): void {
    Object.assign(parentOf(this)!, values);
  }

  /** Whether this is a field's rule, and the object is of a subclass that has its own for that field. */
  private isReplaced(self: unknown): boolean {
    const { kind, subject } = this.spec;
    if (kind !== "invariant" || subject === undefined || this.scoped) return false;
    const nearest = chainOf(self).rules.findLast(({ spec }) => spec.kind === kind && spec.subject === subject);
    return !!nearest && nearest.site !== this.site;
  }
}

Object.assign(Rule.prototype, { gate, unset: UNSET, curious: false, simple: ignore, waiting: true });

const misuses = new WeakSet<object>();

/** Whether the stack overflowed because the program had nearly used it up, which says nothing about the object. */
function isOutOfStack(error: unknown): boolean {
  const dive = (depth: number): number => depth && dive(depth - 1) + 1;
  return isError(error) && !!attempt(() => /call stack|recursion/.test(error.message)) && !attempt(() => dive(2000));
}
