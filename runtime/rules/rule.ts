import { chainOf } from "../classes/registry.js";
import type { Args, Check, Failure, RuleSpec, Slot } from "../protocol.js";
import { isError } from "../report/contents.js";
import { printable } from "../report/preview.js";
import { ViolationError } from "../report/violation-error.js";
import { gate } from "../settings.js";
import type { Site } from "../site.js";
import type { Call, When } from "../types.js";
import { afterThisRun, attempt, ignore, isThenable } from "../values.js";
import { adapt } from "./adapt.js";

/** The value of a condition's part that was not evaluated, and of a validator that is not made yet. */
export const UNSET: unique symbol = Symbol();

/** One validator or condition at one place, with the services that its `test` calls. */
export class Rule implements Check {
  declare readonly spec: RuleSpec;
  declare readonly site: Site;
  declare readonly test: (self: unknown, member: string, args: Args, ...extra: unknown[]) => Failure | undefined;
  declare readonly gate: typeof gate;
  declare readonly unset: typeof UNSET;
  /** The invariant to run first. */
  before: Rule | undefined = undefined;
  /** The function to call for the validator that was seen last. */
  adapted: Function | undefined = undefined;
  /** That function cannot see a second argument, so none has to be made. */
  bare = false;
  /** The validator is `keys`, which has to know the class even in a constructor. */
  scoped = false;
  /** The names that the rule needs have not been seen to be initialised. */
  waiting: boolean;
  private seen: unknown = UNSET;
  private made: unknown = UNSET;
  private overdue = false;
  private skipped = false;

  constructor(spec: RuleSpec, site: Site) {
    this.spec = spec;
    this.site = site;
    this.test = spec.test;
    this.gate = gate;
    this.unset = UNSET;
    this.waiting = !!spec.needs;
    if (this.waiting)
      afterThisRun(() => {
        if (this.skipped && !this.ready())
          console.warn(this.misuse("has no value yet, so its checks were skipped").message);
        this.overdue = true;
      });
  }

  follow(before: Rule | undefined): this {
    this.before = before;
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
    this.waiting = !values || (!this.overdue && values.includes(undefined));
    this.skipped ||= this.waiting;
    return !this.waiting;
  }

  /** The value of the tag's expression, which is evaluated once. */
  value(): unknown {
    if (this.made === UNSET) this.made = this.spec.make?.();
    return this.made;
  }

  use(validator: unknown): Function {
    if (validator !== this.seen) {
      this.adapted = adapt(this, validator);
      this.seen = validator;
      this.bare = takesOneArgument(this.adapted);
    }
    return this.adapted!;
  }

  call(member: string, args: Args, when: When): Call {
    const list = [];
    for (let index = 0; index < args.length; index++) list.push(args[index]);
    return { member, args: list, when };
  }

  /** Calls a validator that is a property of the object. A method of the object is not given the object again. */
  callOwn(validator: unknown, owner: unknown, self: unknown, args: unknown[]): unknown {
    const adapted = this.use(validator);
    if (adapted !== validator) return adapted.apply(self, args);
    const bare = owner === self && this.spec.kind === "invariant" && this.spec.subject === undefined;
    return adapted.apply(owner, bare ? args.slice(1, adapted.length + 1) : args);
  }

  /** Runs a call rule from outside the body that it was written for. */
  run(self: unknown, member: string, args: Args): Failure | undefined {
    const extra = this.spec.pick ? attempt(() => this.spec.pick!.apply(this, args as unknown[])) : [];
    return extra && this.test(self, member, args, ...extra);
  }

  /** Evaluates `old(x)` now. An error is kept for later, since the condition may never ask for the value. */
  old(read: () => unknown): () => unknown {
    gate.quiet = true;
    try {
      const value = read();
      return () => value;
    } catch (error) {
      return () => {
        throw error;
      };
    } finally {
      gate.quiet = false;
    }
  }

  /** Stands in `pick` for a default value that must not be evaluated a second time. */
  skip(): never {
    throw UNSET;
  }

  /** Whether a subclass has its own validators for this rule's field. */
  replaced(self: unknown): boolean {
    const { subject } = this.spec;
    const nearest = chainOf(self).rules.findLast(({ spec }) => spec.kind === "invariant" && spec.subject === subject);
    return !this.scoped && !!nearest && nearest.site !== this.site;
  }

  /** Decides what a result other than `true` or `undefined` means. */
  judge(
    result: unknown,
    self: unknown,
    member: string,
    args: Args,
    when: When,
    values?: unknown[],
  ): Failure | undefined {
    if (typeof result === "function")
      throw this.misuse("returned a function. If it makes a validator, call it in the tag, as in within(0, 10)");
    if (isThenable(result)) {
      result.then(undefined, ignore);
      throw this.misuse("returned a promise. A check cannot wait, so a validator or a schema must not be async");
    }
    if (result && typeof result !== "string" && !isError(result)) return undefined;
    return this.failure({ rule: this, self, member, args, when, result, values });
  }

  /** Decides what it means that the validator threw. */
  threw(
    error: unknown,
    self: unknown,
    member: string,
    args: Args,
    when: When,
    values?: unknown[],
  ): Failure | undefined {
    if (error instanceof ViolationError || misuses.has(error as object) || isOutOfStack(error)) throw error;
    return this.failure({ rule: this, self, member, args, when, result: error, validatorThrew: true, values });
  }

  /** An error for a mistake in the validator itself, as opposed to the object. */
  misuse(problem: string): TypeError {
    const error = new TypeError(printable(`The validator ${this.spec.text} (${this.spec.at}) ${problem}.`));
    misuses.add(error);
    return error;
  }

  private failure(failure: Failure): Failure | undefined {
    const isField = this.spec.kind === "invariant" && this.spec.subject !== undefined;
    return isField && this.replaced(failure.self) ? undefined : failure;
  }
}

function takesOneArgument(validator: Function): boolean {
  const source = Function.prototype.toString.call(validator);
  return /^[\w$ ]*\([\w$]+\)|^[\w$]+ ?=>/.test(source) && !source.includes("arguments");
}

const misuses = new WeakSet<object>();

/** Whether the stack overflowed because the program had nearly used it up, which says nothing about the object. */
function isOutOfStack(error: unknown): boolean {
  const dive = (depth: number): number => depth && dive(depth - 1) + 1;
  return isError(error) && !!attempt(() => /call stack|recursion/.test(error.message)) && !attempt(() => dive(2000));
}
