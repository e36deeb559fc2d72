import type { Args, Check, FollowUp, RuleSpec, Slot, Spec } from "../base/protocol.js";
import { switches } from "../base/settings.js";
import { untracked } from "../base/untracked.js";
import { afterThisRun, ignore, isObject, orUndefined, parentOf } from "../base/values.js";
import { readable } from "../base/vue.js";
import { Baseline } from "../report/baseline.js";
import { UNEVALUATED } from "../report/failure.js";
import { printable, show } from "../report/preview.js";
import { Breach, type KnownFacts, Retry } from "./follow-ups.js";
import { keyListOf, widenedKeys } from "./key-lists.js";
import { isSchema, runSchema } from "./schemas.js";
import { signatureOf } from "./signature.js";
import { FromType, NO_CONTRACT, NO_CONTRACT_PROBLEM, TypeRules } from "./type-rules.js";
import { failureIn, misuseError, misuseIn, passesThrough } from "./verdict.js";

/** What a rule needs from the layers above it. */
export interface RuleContext {
  /** All the rules of the class with this prototype, its ancestors' first. */
  rulesAt(prototype: unknown): Rule[];
  /** The check of all the invariants of an object. */
  invariantsOf(self: object): Check | undefined;
  /** Whether `validate(self)` is running. */
  isValidating(self: unknown): boolean;
  raise(owner: Spec, facts: KnownFacts, top: Function): void;
}

/**
 * One validator or condition at one place, with the services that its written-out `test` calls on `this`.
 *
 * The `declare` fields live on a prototype that each rule has to itself, with their first values on `Rule.prototype`.
 * V8 takes a prototype's property for a constant until it is written again, and so compiles most of a `test` away.
 */
export class Rule implements Check {
  declare readonly test: RuleSpec["test"];
  declare readonly after: NonNullable<RuleSpec["after"]>;
  declare readonly retry: Retry;
  declare readonly switches: typeof switches;
  declare readonly unset: typeof UNEVALUATED;
  /** The invariant to run before this one. */
  declare readonly before: Check | undefined;
  /** The function to call for the validator that was seen last. For a schema, it is one that runs the schema. */
  declare readonly adapted: Function | undefined;
  declare readonly readsCall: boolean;
  /** The same as `adapted` if that does not read `this`. V8 can inline a plain call, and no `apply`. */
  declare readonly direct: Function;
  /** The names that the rule reads have not yet been seen with their values. */
  declare readonly waiting: boolean;
  /** The validator is `keys`, which takes the class as `this` in a constructor. */
  scoped = false;
  /** The validator that was seen last. It starts as a function, since V8 is quickest at comparing only objects. */
  private seen: unknown = ignore;
  private made: unknown = UNEVALUATED;
  private moduleHasLoaded = false;
  private wasSkipped = false;
  private onDetour = false;

  /** `owner` is the class or function that has the tag. */
  constructor(
    readonly spec: RuleSpec,
    readonly owner: Spec,
    private readonly context: RuleContext,
  ) {
    Object.setPrototypeOf(this, Object.create(Rule.prototype));
    this.setConstants({ test: spec.test, after: spec.after!, retry: new Retry(context.invariantsOf) });
    if (spec.needs)
      afterThisRun(() => {
        if (this.wasSkipped && !this.ready())
          console.warn(this.misuse("has no value yet, so its checks were skipped").message);
        this.moduleHasLoaded = true;
      });
  }

  /** Links this invariant to the one before it, so that testing a class's last invariant tests them all. */
  follow(before: Check | undefined): this {
    this.setConstants({ before });
    return this;
  }

  /** Whether a later class has a rule in its place. `rules` are base first. A type's rules take the place of none. */
  isOverridden(rules: Rule[], hasSamePlace: (rule: Rule) => boolean): boolean {
    const later = rules.slice(rules.indexOf(this) + 1);
    return later.some((rule) => rule.owner !== this.owner && !rule.owner.isType && hasSamePlace(rule));
  }

  guards(key: PropertyKey, slot: Slot, isStatic: boolean): boolean {
    const { spec } = this;
    return spec.member === key && (spec.slot ?? "value") === slot && !!spec.static === isStatic;
  }

  /**
   * Whether the names that the rule reads have their values. A module may use a class before the line that declares
   * its validator has run, which is no mistake. A bundler makes such a name `undefined` where it would have thrown.
   */
  ready(): boolean {
    const values = orUndefined(this.spec.needs!);
    const ready = !!values && (this.moduleHasLoaded || !values.includes(undefined));
    if (ready) this.setConstants({ waiting: false });
    else this.wasSkipped = true;
    return ready;
  }

  /**
   * Whether something stands against running a rule for calls here and now. `vueTarget` is the `__v_raw` of any value
   * that it will read. V8 inlines a function as small as this however much else it has inlined.
   */
  isHindered(vueTarget?: unknown): boolean {
    const flags = this.switches;
    return flags.paused || flags.untracked || vueTarget !== undefined;
  }

  /** Whether a hindered rule has yet to go through `detour`. */
  needsDetour(): boolean {
    return switches.paused || !this.onDetour;
  }

  /** Skips one half of the rule while checks are off, and otherwise runs it where its reads are not tracked. */
  detour(half: (...inputs: any[]) => FollowUp | undefined, ...inputs: unknown[]): FollowUp | undefined {
    if (switches.paused) return undefined;
    const values = inputs.map(readable);
    this.onDetour = true;
    try {
      return untracked(() => half.apply(this, values));
    } finally {
      this.onDetour = false;
    }
  }

  /** The answer of a postcondition that cannot run. V8 leaves out a call that was never made, and no plain `return`. */
  skipped(): undefined {
    return undefined;
  }

  /** Whether the rule's field, which is filled later, may still be `undefined`. */
  mayBeUnfilled(self: unknown): boolean {
    return !this.context.isValidating(self);
  }

  /** The value of the tag's expression, which is evaluated once. */
  value(): unknown {
    if (this.made === UNEVALUATED) this.made = this.spec.make?.();
    return this.made;
  }

  /** The function to call for what the tag names. */
  use(validator: unknown): Function {
    return validator === this.seen ? this.adapted! : this.adapt(validator);
  }

  /** Calls a validator that is a property of the object. A method of the object is not given the object again. */
  callOwn(validator: unknown, holder: unknown, self: unknown, args: unknown[]): unknown {
    if (typeof validator !== "function" || isSchema(validator) || keyListOf(validator))
      return this.use(validator).apply(self, args);
    // Each object may have a function of its own, so there is nothing for `use` to remember.
    if (holder !== self || !this.isOnClass()) return validator.apply(holder, args);
    return validator.length === 0 ? validator.call(self) : validator.call(self, args[1]);
  }

  /** Runs a rule for calls from outside the body that it was written for. */
  run(self: unknown, args: Args): FollowUp | undefined {
    const { pick } = this.spec;
    const inputs = pick ? orUndefined(() => pick.apply(this, args as unknown[])) : [args, ...Array.from(args)];
    return inputs && this.test(self, ...inputs);
  }

  /** Stands in `pick` for a default value that must not be evaluated a second time. The rule is then not run. */
  skip(): never {
    throw UNEVALUATED;
  }

  /** Stands for the result of a validator, a condition or an `old(x)` that threw. */
  caught(error: unknown): Breach {
    return this.breach(error, true);
  }

  /** The value of an `old(x)`. One that threw does so only now, since the condition might never have asked for it. */
  past(value: unknown): unknown {
    if (typeof value === "object" && value instanceof Breach) throw value.facts.result;
    return value;
  }

  /** The entry half of `unchanged(value)`. */
  baseline(value: unknown, name: string): Baseline {
    return new Baseline(value, name);
  }

  /** The tagged type that it puts on a class or on another type, if it names one. */
  namedType(): TypeRules<Rule> | typeof NO_CONTRACT | undefined {
    if (!this.spec.mayBeType || !this.isOnClass()) return undefined;
    // In a bundle, a module that is still loading has no namespace yet.
    const value = orUndefined(this.spec.make!) ?? NO_CONTRACT;
    return value instanceof TypeRules || value === NO_CONTRACT ? value : undefined;
  }

  /** Whether `holder.parse` is a schema's, which fails by throwing, so that whatever it returns is a pass. */
  isSchema(holder: unknown): boolean {
    return isSchema(holder);
  }

  /** The failure of a condition, with the values of its parts. */
  fail(result: unknown, self: unknown, ...values: unknown[]): Breach | undefined {
    return this.judge(result, self, values);
  }

  /** Decides what a result other than `true` or `undefined` means. A condition gives `values`, a validator `subject`. */
  judge(result: unknown, self: unknown, values?: unknown[], subject?: unknown): Breach | undefined {
    if (result instanceof Breach) return this.threw(result.facts.result, self, values);
    if (result instanceof FromType) return this.asOwn(result.followUp);
    const misuse = misuseIn(result);
    if (misuse) throw this.misuse(misuse);
    const failure = failureIn(result, this.isOnClass() ? self : subject);
    return !failure || this.isReplaced(self) ? undefined : this.breach(failure.reason, false, values);
  }

  /** Decides what it means that the validator threw. */
  threw(error: unknown, self: unknown, values?: unknown[]): Breach | undefined {
    if (passesThrough(error)) throw error;
    return this.isReplaced(self) ? undefined : this.breach(error, true, values);
  }

  /** An error for a mistake in the validator itself, as opposed to the object. */
  misuse(problem: string): TypeError {
    return misuseError(printable(`The validator ${this.spec.text} (${this.spec.at}) ${problem}.`));
  }

  private breach(result: unknown, validatorThrew: boolean, values: unknown[] = []): Breach {
    return new Breach(
      { rule: this.spec, result, validatorThrew, values },
      this.context.raise.bind(undefined, this.owner),
    );
  }

  /** A type's rule has failed on an object of this rule's class. If it only asks for the call, that goes on as it is. */
  private asOwn(followUp: FollowUp): Breach {
    if (!(followUp instanceof Breach)) return followUp as Breach;
    return new Breach(followUp.facts, this.context.raise.bind(undefined, this.owner));
  }

  private adapt(validator: unknown): Function {
    if (validator === NO_CONTRACT) {
      this.made = UNEVALUATED;
      throw this.misuse(NO_CONTRACT_PROBLEM);
    }
    const list = keyListOf(validator);
    const { nullable = false } = this.spec;
    let adapted: Function;
    // An ArkType schema is a function as well, so this comes first.
    if (validator instanceof TypeRules)
      adapted = this.isOnClass() ? validator.forClass(nullable) : validator.forValue(nullable);
    else if (isSchema(validator)) adapted = (subject: unknown) => runSchema(validator, subject);
    else if (typeof validator === "function")
      adapted = list ? widenedKeys(this.spec, list, this.context.rulesAt) : validator;
    else throw this.misuse(`is ${show(validator)}, which is not a function or a Standard Schema`);

    const { readsMore, readsThis } = signatureOf(adapted);
    const readsCall = readsMore && !(validator instanceof TypeRules) && this.isOnClass();
    this.seen = validator;
    this.scoped = !!list;
    this.setConstants({ adapted, readsCall, direct: readsThis ? ignore : adapted });
    return adapted;
  }

  private isOnClass(): boolean {
    return this.spec.kind === "invariant" && this.spec.subject === undefined;
  }

  /** Whether this is a field's rule, and the object is of a subclass that has its own for that field. */
  private isReplaced(self: unknown): boolean {
    const { kind, subject } = this.spec;
    if (kind !== "invariant" || subject === undefined || !isObject(self) || this.scoped) return false;
    const rules = this.context.rulesAt(parentOf(self));
    return (
      rules.includes(this) && this.isOverridden(rules, ({ spec }) => spec.kind === kind && spec.subject === subject)
    );
  }

  private setConstants(values: Partial<Rule>): void {
    Object.assign(parentOf(this)!, values);
  }
}

/** Links the invariants among `rules`, after `before`, and gives the last. Its test runs them all. */
export function chain(rules: Rule[], before?: Check): Check | undefined {
  return rules
    .filter(({ spec }) => spec.kind === "invariant")
    .reduce((last: Check | undefined, rule) => rule.follow(last), before);
}

const FIRST_VALUES = { switches, unset: UNEVALUATED, readsCall: false, direct: ignore, waiting: true };
Object.assign(Rule.prototype, FIRST_VALUES);
