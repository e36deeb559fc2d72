import { bitsOfName } from "./base/members.js";
import {
  type Args,
  type Check,
  type Class,
  EXEMPT,
  type FactoryKind,
  HOLD,
  type Role,
  SKIP_EXIT,
  type Spec,
} from "./base/protocol.js";
import { switches, whilePaused } from "./base/settings.js";
import type { Call, When } from "./base/types.js";
import { untracked } from "./base/untracked.js";
import { descriptor, hide, isObject, isPromise, orUndefined } from "./base/values.js";
import { readable, targetOf } from "./base/vue.js";
import { NO_RESULT, type Pending, Postconditions, startRules } from "./calls/postconditions.js";
import { raise } from "./calls/raise.js";
import { type Reading, startReading } from "./calls/readers.js";
import { NESTED, type RunningCall } from "./calls/running-call.js";
import { type SuspendableCall, startSuspendable } from "./calls/suspendable-call.js";
import type { Tracker } from "./calls/tracker.js";
import { factoryOf } from "./calls/unfinished.js";
import { UNCHECKED } from "./classes/checked-class.js";
import { classAt, classOf, register } from "./classes/registry.js";
import { Factory } from "./factory.js";
import { Rule, type RuleContext } from "./rules/rule.js";
import { SyntaxHelpers } from "./syntax-helpers.js";
import { isValidating } from "./validate.js";
import { prepare, trackerFor, wrapInheritedFields } from "./wrappers/install.js";

const context: RuleContext = {
  rulesAt: (prototype) => classAt(prototype).rules,
  invariantsOf: (self) => trackerFor(self, self.constructor).checked.invariants,
  isValidating,
  raise,
};

/** The object through which one rewritten class or function reaches the runtime. A `type` is what `typeOf` gave. */
export class Contract extends SyntaxHelpers {
  /** Its rules, as `rule0`, `rule1` and so on. V8 can take a property for a constant, and never an array's item. */
  readonly own: Record<string, Rule> = {};
  /** For each member with a computed name: its key, how reports show it, and the bits that follow from it. */
  readonly computed: { key: PropertyKey; label: string; bits: number }[] = [];
  // These are written once, for V8 to take as constants. An imported name would have to be read at each use.
  declare private readonly switches: typeof switches;
  declare private readonly nested: RunningCall;
  declare readonly noResult: symbol;
  declare typeOf: (self: unknown) => unknown;
  declare private spec: Spec;
  declare private tracker: Tracker;
  declare private usual: RunningCall;
  /** The parent's constructor is not rewritten, so it may call methods on an object that we have not seen yet. */
  declare private hasUnrewrittenParent: boolean;
  /** The tracker of the subclass that was seen last, and its usual call. */
  private recent: Tracker = prepare(UNCHECKED);
  private recentUsual: RunningCall = this.recent.usual;

  constructor() {
    super();
    this.switches = switches;
    this.nested = NESTED;
    this.noResult = NO_RESULT;
  }

  /** `type` is `undefined` for a function. */
  define(type: Class | undefined, spec: Spec): this {
    const rules = spec.rules.map((rule) => new Rule(rule, spec, context));
    rules.forEach((rule, index) => hide(this.own, `rule${index}`, rule));
    this.spec = spec;
    this.tracker = prepare(type ? register(type, spec, rules) : UNCHECKED);
    this.usual = this.tracker.usual;
    this.typeOf = this.tracker.checked.typeOf;
    this.hasUnrewrittenParent = !this.tracker.checked.parent?.specs.some(({ full }) => full);
    if (!type) return this;
    // A class expression that we wrap gets no name, and compilers rename a class that has a static block.
    const name: unknown = descriptor(type, "name")?.value ?? "";
    if (typeof name === "string" && (spec.anonymous || name.startsWith(`_${spec.name}`)))
      Reflect.defineProperty(type, "name", { value: spec.name, configurable: true });
    return this;
  }

  /** Keeps the value of a computed name as it is evaluated. */
  key(index: number, value: PropertyKey): PropertyKey {
    const key = Reflect.ownKeys({ [value]: 0 })[0]!;
    this.computed[index] = { key, label: String(key), bits: bitsOfName(key) };
    return key;
  }

  /** Starts a call of a synchronous public member. V8 inlines this into each method, so it is kept short. */
  enter(self: object, type: unknown, member?: string): RunningCall {
    const call = type === this.usual.type ? this.usual : this.recentUsual;
    if (call.self === self) return this.nested;
    if (!call.isFreeFor(type) || this.switches.indirect || this.switches.paused)
      return this.enterWith(self, type, member);
    call.self = self;
    return call;
  }

  /** Starts a call of a synchronous member that has no checks, but makes the calls inside it count as nested. */
  hold(self: object, type: unknown): RunningCall {
    return this.usual.self === self ? this.nested : this.trackerFor(self, type).enter(self, HOLD);
  }

  /** Starts any other synchronous call, or with `role` code that is checked like a method of `self` without being one. */
  enterWith(self: object, type: unknown, member?: string, bits = 0, role?: Role): RunningCall {
    if (this.usual.self === self && !(bits & EXEMPT)) return this.nested;
    return this.trackerFor(self, type).enter(self, bits, member, role && { role, className: this.spec.name });
  }

  /** Starts a call of an async member or a generator, or with `role` of an async callback. */
  start(self: object, type: unknown, bits: number, member: string, args: Args, role?: Role): SuspendableCall {
    const actor = role && { role, className: this.spec.name };
    const target = type && this.spec.typeOf ? self : targetOf(self);
    return startSuspendable(this.trackerFor(self, type), self, target, member, args, bits, actor);
  }

  /** The object that a path in `@revalidates` leads to from `root`, if it leads to one that has invariants. */
  revalidated(root: unknown, follow: (root: unknown) => unknown): object | undefined {
    const start = readable(root);
    const read = (): object | undefined => {
      const value = follow(start);
      return classOf(value).invariants && (value as object);
    };
    // A path through `undefined` leads to no object. Any other error is left for the function to meet by itself.
    return whilePaused(() => untracked(() => orUndefined(read)));
  }

  /** Starts a getter or a callback that is this one among the class's `readers`. */
  read(self: object, type: unknown, index: number): Reading {
    return startReading(this.trackerFor(self, type), self, this.spec.readers!, index);
  }

  /** Starts a call of a factory. */
  factory(self: unknown, member: string, args: Args, kind: FactoryKind): Factory {
    return new Factory({ self, className: this.spec.name, member, args, ...kind });
  }

  /** The second argument of a class's validator. */
  call(member: string, when: When, ...args: unknown[]): Call {
    return { member, args, when };
  }

  /** Whether a function has a result that its postconditions can be run on at once. */
  isFinal(result: unknown): boolean {
    return result !== this.noResult && !isPromise(result);
  }

  /** Gathers a call's postconditions. */
  expect(own: Pending[]): Postconditions {
    return new Postconditions(own);
  }

  /** Runs the rules for calls that a member inherits, and gathers its postconditions, inherited and own. */
  inherit(self: unknown, key: PropertyKey, args: Args, own: Pending[]): Postconditions {
    return startRules(this.tracker.checked.inheritedRules(key), self, String(key), args, own, this.inherit);
  }

  /** Sees to it that an untagged subclass is adopted, for a class that has only rules for calls. */
  adopt(type: Class): void {
    this.trackerOfNew(type);
  }

  beforeSuper(type: Class): void {
    if (this.hasUnrewrittenParent) this.trackerOfNew(type).construction.beforeParent();
  }

  afterSuper(self: object, type: Class): object {
    if (this.hasUnrewrittenParent) this.trackerOfNew(type).construction.afterParent(self);
    this.open(self, type);
    return self;
  }

  /** Marks an object as under construction. */
  open(self: object, type: unknown): void {
    this.trackerFor(self, type).construction.open(self);
  }

  /** The check to run as this class's constructor ends: none, unless it is the object's own class. */
  due(self: object, type: unknown, args?: Args): Check | undefined {
    const { tracker, switches: flags } = this;
    const isUsual = type === this.usual.type && tracker.checked.isPlain && !flags.indirect && !flags.paused;
    return isUsual && tracker.construction.unfinished === 0 && this.typeOf(self)
      ? tracker.checked.invariants
      : this.dueSlowly(self, type, args);
  }

  /** Ends this class's constructor. The object is finished if no rewritten subclass has a constructor to go on with. */
  close(self: object, type: unknown): void {
    const tracker = this.trackerFor(self, type);
    if (tracker === this.tracker || tracker.checked.specs.at(-1) === this.spec) tracker.construction.close(self);
  }

  /** Ends a constructor at a `return`, where `this` may not exist yet. */
  returns(getSelf: () => object, type: Class, args: Args, post: Postconditions | undefined, value?: unknown): unknown {
    const self = this.bound(getSelf);
    if (self && isObject(value) && value !== self) this.trackerFor(self, type).construction.close(self);
    else if (self) {
      post?.judge(self)?.raise(self, "constructor", args, "exit", undefined, this.returns);
      this.due(self, type, args)?.test(self)?.raise(self, "constructor", args, "exit", undefined, this.returns);
      this.close(self, type);
    }
    return value;
  }

  private dueSlowly(self: object, type: unknown, args: Args | undefined): Check | undefined {
    const tracker = this.trackerFor(self, type);
    const { checked } = tracker;
    if (tracker !== this.tracker) return undefined;
    if (checked.rulesForFields) wrapInheritedFields(self, tracker);
    // An injector passes `undefined` for what it lacks, and so does a constructor that hands its options on.
    const isEmpty = !!args && Array.prototype.every.call(args, (value) => value === undefined);
    const isSkipped = !!(checked.constructorBits & SKIP_EXIT) || switches.paused;
    const isUnfilled = !isSkipped && isEmpty && checked.hasUnfilledField(self);
    const factory = factoryOf(targetOf(self));
    factory?.(isUnfilled);
    return isSkipped || isUnfilled || factory ? undefined : tracker.checkFor(self, targetOf(self), 0, "constructor");
  }

  private trackerFor(self: unknown, type: unknown): Tracker {
    return type === this.usual.type ? this.tracker : this.trackerOfOther(self, type);
  }

  private trackerOfOther(self: unknown, type: unknown): Tracker {
    if (type !== this.recentUsual.type) this.recentUsual = (this.recent = trackerFor(self, type)).usual;
    return this.recent;
  }

  private trackerOfNew(type: Class): Tracker {
    return type === this.usual.type ? this.tracker : prepare(classAt(type.prototype));
  }
}
