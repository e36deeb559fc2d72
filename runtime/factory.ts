import { type Args, HOLD, INHERITS, SKIP_EXIT } from "./base/protocol.js";
import { switches } from "./base/settings.js";
import { isPromise, isThenable, orUndefined } from "./base/values.js";
import { targetOf } from "./base/vue.js";
import { isValid } from "./calls/invariants.js";
import { noteCount } from "./calls/notes.js";
import { type SettledCheck, checkWhenSettled, relay } from "./calls/promises.js";
import { hasSuspendedAsyncCall } from "./calls/suspended.js";
import type { Tracker } from "./calls/tracker.js";
import { classAt, classOf } from "./classes/registry.js";
import { runCheck } from "./rules/follow-ups.js";
import { prepare } from "./wrappers/install.js";

/** The factory as reports name it. Its `bits` are `SKIP_EXIT`, or `INHERITS` if it is exempt where the constructor is. */
export interface FactoryCall {
  className: string | undefined;
  member: string;
  args: Args;
  bits: number;
}

interface Product {
  self: object;
  tracker: Tracker;
  /** Which `new` of the function made it. */
  site: number | undefined;
  /** Its constructor returned it, and the factory has not given it up. */
  isWanted: boolean;
}

/**
 * One call of a function that goes on building its objects after `new`. They are unfinished until it ends, and are
 * checked then. Built code turns `new Table(a)` into `factory.made(new Table(a, ...factory.next(Table)), 0)`.
 */
export class Factory {
  private products: Product[] = [];
  private readonly since = noteCount();
  private result: unknown = undefined;
  private isRelaying = false;
  private hasEnded = false;
  /** The class of the `new` that was last begun. */
  private pending: Tracker | undefined = undefined;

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

  /** Stands last among the arguments of a `new`, and adds none. So nothing else runs between it and the constructor. */
  next(type: unknown): [] {
    const tracker = orUndefined(() => prepare(classAt((type as Function).prototype)));
    if (!tracker?.checked.invariants || switches.paused) return [];
    this.pending = tracker;
    tracker.construction.noteStart();
    tracker.construction.onNext = (self) => void this.keep(self, tracker);
    return [];
  }

  /** Takes what a `new` gave, which a constructor may have swapped for another object. */
  made<T extends object>(self: T, site?: number): T {
    if (switches.paused) return self;
    const known = this.products.at(-1)?.self === self ? this.products.at(-1) : undefined;
    const tracker = known?.tracker ?? prepare(classOf(self));
    if (tracker.checked.invariants) Object.assign(known ?? this.keep(self, tracker), { site, isWanted: true });
    return self;
  }

  /** The function is about to return without the objects that it made at these sites, as after a failed parse. */
  without<T>(sites: number[], result?: T): T | undefined {
    for (const product of this.products) if (sites.includes(product.site!)) product.isWanted = false;
    return result;
  }

  returns<T>(result: T): T {
    return (this.result = result);
  }

  /** The same for an async function, which has not ended until a thenable that it returns has settled. */
  resolves(result: unknown): unknown {
    this.isRelaying = this.products.length > 0 && isThenable(result);
    return this.isRelaying ? relay(result, this.whenSettled()) : result;
  }

  /** An object is finished when a generator yields it. */
  yields<T>(value: T): T {
    const product = this.products.find(({ self }) => self === value);
    this.products = this.products.filter((each) => each !== product);
    if (product) this.finish([product], this.yields);
    return value;
  }

  threw(error: unknown): unknown {
    for (const product of this.products) product.isWanted = false;
    this.isRelaying = false;
    return error;
  }

  end(top: Function = this.end): void {
    const { result, outer, pending } = this;
    if (pending) pending.construction.onNext = undefined;
    if (this.isRelaying) return;
    // Listening to a promise marks it as handled, so it is done only for an object that needs more time.
    const isLast = !outer || outer.hasEnded;
    if (isLast && isPromise(result) && this.products.some((each) => this.isDue(each) && !this.isValid(each)))
      checkWhenSettled(result, false, this.whenSettled());
    else this.close(top);
  }

  private whenSettled(): SettledCheck {
    const settled: SettledCheck = (failed, value) => {
      if (failed) this.threw(value);
      this.close(settled);
    };
    return settled;
  }

  private close(top: Function): void {
    const { products, outer } = this;
    // A closure may keep this object for long.
    [this.products, this.result, this.hasEnded] = [[], undefined, true];
    if (!outer || outer.hasEnded) return this.finish(products, top);
    for (const product of products) outer.products.push({ ...product, site: undefined });
  }

  private keep(self: object, tracker: Tracker): Product {
    const product = { self, tracker, site: undefined, isWanted: false };
    this.products.push(product);
    tracker.construction.setUnfinished(targetOf(self), true);
    return product;
  }

  private finish(products: Product[], top: Function): void {
    const { call, since } = this;
    const { className, member, args } = call;
    for (const { self, tracker } of products) tracker.construction.setUnfinished(targetOf(self), false);
    for (const { self, tracker } of products.filter((each) => this.isDue(each))) {
      const check = tracker.checkFor(self, targetOf(self), 0, member, { role: "factory", className });
      const breach = whileBusy(self, tracker, () => runCheck(check, self, member, args, "exit"));
      breach?.add({ since }).raise(self, member, args, "exit", undefined, top);
    }
  }

  /** An async call that is under way, such as an `init()` that the factory began, has the last word. */
  private isDue({ self, tracker, isWanted }: Product): boolean {
    const { spec, constructorBits } = tracker.checked;
    const bits = this.call.bits & INHERITS && spec ? constructorBits : this.call.bits;
    const target = targetOf(self);
    return isWanted && !(bits & SKIP_EXIT) && !tracker.find(target) && !hasSuspendedAsyncCall(target);
  }

  private isValid({ self, tracker }: Product): boolean {
    return whileBusy(self, tracker, () => isValid(tracker.checked, self, this.call.member, this.call.args, "exit"));
  }
}

function whileBusy<T>(self: object, tracker: Tracker, action: () => T): T {
  const call = tracker.enter(self, HOLD);
  try {
    return action();
  } finally {
    call.self = undefined;
  }
}
