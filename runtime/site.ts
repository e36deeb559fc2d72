import { type Frame, NESTED } from "./calls/frame.js";
import { Outcome, startRules } from "./calls/outcome.js";
import { IDLE, Span } from "./calls/span.js";
import { threw } from "./calls/threw.js";
import { type Chain, EMPTY } from "./classes/chain.js";
import { isExempt } from "./members.js";
import { chainAt, chainFor, register } from "./classes/registry.js";
import { guardInheritedFields } from "./classes/wrappers.js";
import { type Args, type Check, HOLD, type Promised, type Spec, SKIP_EXIT } from "./protocol.js";
import { test } from "./report/failure.js";
import { report } from "./report/report.js";
import { Rule } from "./rules/rule.js";
import { gate } from "./settings.js";
import type { Call, When } from "./types.js";
import { attempt, descriptor, hide, isObject } from "./values.js";

export type Class = Function & { prototype: object };

/**
 * The runtime as one rewritten class or function sees it. Rewritten code passes the object's constructor along with
 * the object, because that read is fast only at a place that sees few kinds of object.
 */
export class Site {
  // Declared fields have no initialiser, and are set once, so that the engine can treat them as constants.
  declare spec: Spec;
  declare rules: Rule[];
  /** The same as `rule0`, `rule1` and so on, since the engine treats a property as a constant, and no array's item. */
  readonly own: Record<string, Rule> = {};
  declare private readonly gate: typeof gate;
  declare private readonly nested: Frame;
  /** The first frame of the class's own chain. */
  declare first: Frame;
  /** The first frame of the subclass that was seen last. */
  recent: Frame = EMPTY.first;
  /** Computed member names: each one's value, how reports show it, and the bits that follow from it. */
  readonly computed: { key: PropertyKey; label: string; bits: number }[] = [];
  /** Its parent's constructor is not rewritten, so may call methods on an object that nothing has marked yet. */
  foreignParent = false;

  /** An imported name has to be read at each use, and a field that is set once does not. */
  constructor() {
    this.gate = gate;
    this.nested = NESTED;
  }

  define(type: Class | undefined, spec: Spec): this {
    this.spec = spec;
    this.rules = spec.rules.map((rule) => new Rule(rule, this));
    this.rules.forEach((rule, index) => hide(this.own, `rule${index}`, rule));
    if (!type) return this;
    this.first = register(type, this).first;
    // A wrapped class expression gets no name, and compilers rename a class that has a static block.
    const name: unknown = descriptor(type, "name")?.value ?? "";
    if (typeof name === "string" && (spec.anonymous || name.startsWith(`_${spec.name}`)))
      Reflect.defineProperty(type, "name", { value: spec.name, configurable: true });
    return this;
  }

  /** Keeps the value of a computed name as it is evaluated. */
  key(index: number, value: PropertyKey): PropertyKey {
    const key = Reflect.ownKeys({ [value]: 0 })[0]!;
    this.computed[index] = { key, label: String(key), bits: isExempt(key) ? HOLD : 0 };
    return key;
  }

  chain(self: unknown, type: unknown): Chain {
    if (type === this.first.type) return this.first.chain;
    if (type === this.recent.type) return this.recent.chain;
    const chain = chainFor(self, type);
    if (chain.first.type === type) this.recent = chain.first;
    return chain;
  }

  /** Starts a call of a synchronous public member. */
  enter(self: object, type: unknown): Frame {
    const frame = type === this.first.type ? this.first : this.recent;
    if (type === frame.type) {
      if (frame.self === undefined) {
        if (frame.clear === true && this.gate.plain === true && this.gate.quiet === false) {
          frame.self = self;
          return frame;
        }
      } else if (frame.self === self) return this.nested;
    }
    return this.chain(self, type).enter(self, true);
  }

  /** Starts a call of a synchronous member that is not checked itself. */
  hold(self: object, type: unknown): Frame {
    return this.first.self === self ? this.nested : this.chain(self, type).enter(self, false);
  }

  /** Starts a call of an async member or a generator. */
  start(self: object, type: unknown, bits: number, member: string, args: Args): Span {
    const chain = this.chain(self, type);
    return chain.last && !gate.quiet ? new Span(chain, self, member, args, bits).start() : IDLE;
  }

  /** The second argument of a class's validator. */
  call(member: string, when: When, ...args: unknown[]): Call {
    return { member, args, when };
  }

  /** Gathers a call's postconditions. */
  expect(own: Promised[]): Outcome {
    return new Outcome(own);
  }

  /** Runs the call rules that a member inherits, and gathers its postconditions, inherited and own. */
  inherit(self: unknown, key: PropertyKey, args: Args, own: Promised[]): Outcome {
    return startRules(this.first.chain.inheritedRules(key), self, String(key), args, own, this.inherit);
  }

  /** Sees to it that an untagged subclass is adopted, for a class that has only call rules. */
  adopt(type: Class): void {
    if (type !== this.first.type) chainAt(type.prototype);
  }

  beforeSuper(type: Class): void {
    if (this.foreignParent) this.chainOfNew(type).construction.beforeParent();
  }

  afterSuper(self: object, type: Class): object {
    if (this.foreignParent) this.chainOfNew(type).construction.afterParent(self);
    this.open(self, type);
    return self;
  }

  /** Marks an object as under construction. */
  open(self: object, type: unknown): void {
    this.chain(self, type).construction.open(self);
  }

  /** The check to run as this class's constructor ends: none, unless it is the object's own class. */
  due(self: object, type: unknown): Check | undefined {
    const chain = this.chain(self, type);
    if (chain.site !== this) return undefined;
    if (chain.missing) guardInheritedFields(self, chain);
    return chain.constructorBits & SKIP_EXIT || gate.quiet ? undefined : chain.check();
  }

  /** Ends this class's constructor. */
  close(self: object, type: unknown): void {
    const chain = this.chain(self, type);
    if (chain.lastSite === this) chain.construction.close(self);
  }

  /** Ends a constructor at a `return`, where `this` may not exist yet. */
  returns(getSelf: () => object, type: Class, args: Args, outcome: Outcome | undefined, value?: unknown): unknown {
    const self = attempt(getSelf);
    if (self && isObject(value) && value !== self) this.chain(self, type).construction.close(self);
    else if (self) {
      const failure = outcome?.judge(self)?.at(self, "constructor", args, "exit");
      report(failure, this.returns);
      report(test(this.due(self, type), self, "constructor", args, "exit"), this.returns);
      this.close(self, type);
    }
    return value;
  }

  /**
   * A class decorator for a class that was given a constructor. Under `emitDecoratorMetadata` that constructor's
   * parameter types would hide the parent's, which dependency injection reads.
   */
  inheritMetadata(type: Class): void {
    (Reflect as { deleteMetadata?(key: string, target: object): void }).deleteMetadata?.("design:paramtypes", type);
  }

  /** Gives a function declaration that had to be renamed its name back. */
  named(target: Function, value: string): Function {
    return Object.defineProperty(target, "name", { value });
  }

  /** The rest parameter of an arrow function whose other parameters were moved into a pattern. */
  rest(extra: object): unknown[] {
    return Object.values(extra);
  }

  /** Gives the last of its arguments. */
  last(...values: unknown[]): unknown {
    return values.at(-1);
  }

  private chainOfNew(type: Class): Chain {
    return type === this.first.type ? this.first.chain : chainAt(type.prototype);
  }

  declare threw: typeof threw;
}

Site.prototype.threw = threw;
