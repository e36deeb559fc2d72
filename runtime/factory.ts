import { type Args, type FactoryKind, HOLD, SKIP_EXIT } from "./base/protocol.js";
import { switches } from "./base/settings.js";
import { untracked } from "./base/untracked.js";
import { isPromise, isThenable, orUndefined } from "./base/values.js";
import { targetOf } from "./base/vue.js";
import { isValid } from "./calls/invariants.js";
import { noteCount } from "./calls/notes.js";
import { type SettledCheck, checkWhenSettled, relay } from "./calls/promises.js";
import { hasSuspendedAsyncCall } from "./calls/suspended.js";
import type { Tracker } from "./calls/tracker.js";
import { postpone } from "./calls/unfinished.js";
import { classAt, classOf } from "./classes/registry.js";
import { contents } from "./report/contents.js";
import { snapshot } from "./report/snapshot.js";
import { runCheck } from "./rules/follow-ups.js";
import { prepare } from "./wrappers/install.js";

export interface FactoryCall extends FactoryKind {
  self: unknown;
  className: string | undefined;
  member: string;
  args: Args;
}

interface Product {
  self: object;
  tracker: Tracker;
  /** Its constructor has returned, and the factory has not thrown. */
  isWanted: boolean;
  /** If its constructor left a field for others to fill: the values of its fields at that time. */
  unfilled?: unknown[] | undefined;
}

/**
 * One call of a function that goes on building its objects after `new`. They are unfinished until it ends, and are
 * checked then. Built code turns `new Table(a)` into `factory.made(new Table(a, ...factory.next(Table)))`.
 */
export class Factory {
  private products: Product[] = [];
  private readonly since = noteCount();
  private result: unknown = undefined;
  private isResultNew = false;
  private isRelaying = false;
  private hasEnded = false;
  /** The class whose next object is this factory's. */
  private claimed: Tracker | undefined = undefined;

  constructor(
    private readonly call: FactoryCall,
    private readonly outer?: Factory,
  ) {}

  /** For a function that is written in this one. Its objects pass to this one, unless that has ended by then. */
  inner(): Factory {
    return new Factory(this.call, this);
  }

  /** Runs the initialiser of a static field. */
  run<T>(initialiser: (factory: Factory) => T): T {
    try {
      return this.returns(initialiser(this));
    } catch (error) {
      throw this.threw(error);
    } finally {
      this.end(this.run);
    }
  }

  /** Stands last among the arguments of a `new`, and adds none. So no argument's code runs after it. */
  next(type: unknown): [] {
    const tracker = orUndefined(() => prepare(classAt((type as Function).prototype)));
    if (!tracker?.checked.invariants || switches.paused) return [];
    tracker.construction.noteStart();
    this.claimNext(tracker);
    return [];
  }

  /** Takes what a `new` gave, which a constructor may have swapped for another object. */
  made<T extends object>(self: T): T {
    this.claimNext(undefined);
    if (switches.paused) return self;
    const known = this.products.at(-1)?.self === self ? this.products.at(-1) : undefined;
    const tracker = known?.tracker ?? prepare(classOf(self));
    if (tracker.checked.invariants) (known ?? this.keep(self, tracker)).isWanted = true;
    return self;
  }

  /** `isNew` says that a call has just given the result, so that if it is a promise, nobody listens to it yet. */
  returns<T>(result: T, isNew = false): T {
    this.isResultNew = isNew;
    return (this.result = result);
  }

  /** The same for an async function, which has not ended until a thenable that it returns has settled. */
  resolves(result: unknown): unknown {
    this.isRelaying = this.products.length > 0 && isThenable(result);
    return this.isRelaying ? relay(result, this.whenSettled()) : this.returns(result);
  }

  /** An object is finished when a generator yields it, or something that holds it. */
  yields<T>(value: T): T {
    const holds = holder([value]);
    const yielded = this.products.filter(({ self }) => holds(self));
    this.products = this.products.filter((each) => !yielded.includes(each));
    this.finish(yielded, value, this.yields);
    return value;
  }

  threw(error: unknown): unknown {
    for (const product of this.products) product.isWanted = false;
    this.isRelaying = false;
    return error;
  }

  end(top: Function = this.end): void {
    const { result, outer } = this;
    this.claimNext(undefined);
    if (this.isRelaying) return;
    // A listener changes a promise a little, so it is added only for an object that needs more time.
    const isLast = !outer || outer.hasEnded;
    if (isLast && isPromise(result) && this.products.some((each) => this.isDue(each) && !this.isValid(each)))
      checkWhenSettled(result, this.isResultNew, this.whenSettled());
    else this.close(top);
  }

  /** Asks for the next object of a class to be handed over, or with `undefined` for no more. */
  private claimNext(tracker: Tracker | undefined): void {
    if (this.claimed) this.claimed.construction.onNext = undefined;
    this.claimed = tracker;
    if (tracker) tracker.construction.onNext = (self) => void this.keep(self, tracker);
  }

  private keep(self: object, tracker: Tracker): Product {
    const product: Product = { self, tracker, isWanted: false };
    this.products.push(product);
    tracker.construction.setFactory(targetOf(self), (isUnfilled) => {
      Object.assign(product, { isWanted: true, unfilled: isUnfilled ? fieldsOf(self) : undefined });
      // A field's initialiser or a default value may have made this one, with the factory's own still to come.
      this.claimNext(tracker);
    });
    return product;
  }

  private whenSettled(): SettledCheck {
    const settled: SettledCheck = (failed, value) => {
      if (failed) this.threw(value);
      else this.result = value;
      this.close(settled);
    };
    return settled;
  }

  private close(top: Function): void {
    const { products, result, outer } = this;
    // A closure may keep this object for long.
    [this.products, this.result, this.hasEnded] = [[], undefined, true];
    if (!outer || outer.hasEnded) return this.finish(products, result, top);
    for (const product of products) outer.products.push(product);
  }

  private finish(products: Product[], result: unknown, top: Function): void {
    for (const { self, tracker } of products) tracker.construction.setFactory(targetOf(self), undefined);
    const { self, args, branches } = this.call;
    const types = new Set(products.map(({ tracker }) => tracker.checked.type));
    const holds = holder([result, self, ...Array.from(args), ...types]);
    for (const product of products.filter((each) => this.isDue(each))) {
      const target = targetOf(product.self);
      const isSuspended = hasSuspendedAsyncCall(target);
      // An object that nothing in sight holds was given up, and is as unwanted as after a `throw`.
      if ((branches || isSuspended) && (this.isValid(product) || (branches && !holds(target)))) continue;
      // An async call that is under way, such as an `init()` that the factory began, has the last word.
      if (isSuspended) postpone(target, () => this.check(product, this.finish, true));
      else this.check(product, top, false);
    }
  }

  private check({ self, tracker }: Product, top: Function, inBackground: boolean): void {
    const { className, member, args } = this.call;
    const check = tracker.checkFor(self, targetOf(self), 0, member, { role: "factory", className });
    const breach = whileBusy(self, tracker, () => runCheck(check, self, member, args, "exit"));
    breach?.add({ since: this.since, inBackground }).raise(self, member, args, "exit", undefined, top);
  }

  private isDue({ self, tracker, isWanted, unfilled }: Product): boolean {
    const { exempt, tagged } = this.call;
    if (!isWanted || exempt || tracker.find(targetOf(self))) return false;
    // A static member that only keeps the object, as a singleton's does, has not promised to fill it.
    const fields = unfilled && fieldsOf(self);
    const isUntouched =
      !!fields && fields.length === unfilled.length && fields.every((each, at) => Object.is(each, unfilled[at]));
    const { spec, constructorBits } = tracker.checked;
    return !!tagged || !(isUntouched || (spec && constructorBits & SKIP_EXIT));
  }

  private isValid({ self, tracker }: Product): boolean {
    return whileBusy(self, tracker, () => isValid(tracker.checked, self, this.call.member, this.call.args, "exit"));
  }
}

const fieldsOf = (self: object): unknown[] => [...(contents(self, Infinity)?.fields.values() ?? [])];

/** A test of whether an object is among `roots` or within their reach. A class stands for its static fields. */
function holder(roots: unknown[]): (object: object) => boolean {
  const inside = (root: unknown): unknown =>
    typeof root === "function" ? Object.values(Object.getOwnPropertyDescriptors(root)).map(({ value }) => value) : root;
  let reached: Set<object> | undefined;
  return (object) =>
    roots.includes(object) ||
    (reached ??= untracked(() => new Set([...snapshot(roots.map(inside)).keys()].map(targetOf)))).has(targetOf(object));
}

function whileBusy<T>(self: object, tracker: Tracker, action: () => T): T {
  const call = tracker.enter(self, HOLD);
  try {
    return action();
  } finally {
    call.self = undefined;
  }
}
