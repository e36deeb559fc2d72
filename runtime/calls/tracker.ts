import type { Check } from "../base/protocol.js";
import { switches } from "../base/settings.js";
import { targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { Actor } from "../report/failure.js";
import { Construction } from "./construction.js";
import { IndirectCheck } from "./indirect-check.js";
import { NESTED, RunningCall } from "./running-call.js";

/**
 * Knows which objects of one class are busy, in a call or in their constructor, and so whether a call is outermost.
 * Objects are told apart by their targets, so that Vue's proxy and the object behind it count as one.
 */
export class Tracker {
  declare readonly checked: CheckedClass;
  /** The record for the usual call, the only one that is running in the class. Reusing it spares an allocation. */
  declare readonly usual: RunningCall;
  declare readonly construction: Construction;
  /** The newest of the other records in use. */
  declare private newest: RunningCall | undefined;

  constructor(checked: CheckedClass) {
    this.checked = checked;
    this.usual = new RunningCall(checked.invariants, checked.type);
    this.construction = new Construction(checked, this.usual);
    this.newest = undefined;
    this.tidy();
  }

  /** The check for one call on `self`, which is `target` or a proxy for it. */
  checkFor(self: object, target: object, actor?: Actor): Check | undefined {
    const { checked } = this;
    const isDirect = self === target && !switches.indirect && actor === undefined && checked.exempt === undefined;
    return isDirect ? checked.invariants : checked.invariants && new IndirectCheck(checked, actor);
  }

  /** The call that is running on an object. */
  find(target: object): RunningCall | undefined {
    if (this.usual.self === target) return this.usual;
    for (let call = this.newest; call; call = call.below) if (call.self === target) return call;
    return undefined;
  }

  /** Starts a synchronous call. One that is not `isChecked` only makes the calls inside it count as nested. */
  enter(self: object, isChecked: boolean, actor?: Actor): RunningCall {
    if (!this.checked.invariants || switches.paused) return NESTED;
    const target = targetOf(self);
    if (this.find(target) || this.construction.includes(target)) return NESTED;
    const check = isChecked ? this.checkFor(self, target, actor) : undefined;
    return check === this.usual.entry ? this.occupy(target, check) : this.push(target, check);
  }

  /** Marks an object as busy, with the class's own check on entry and `exit` on the way out. */
  occupy(target: object, exit: Check | undefined): RunningCall {
    const { usual } = this;
    const call = usual.self === undefined ? usual : this.push(target, usual.entry);
    call.exit = exit;
    this.tidy();
    call.self = target;
    return call;
  }

  vacate(call: RunningCall): void {
    call.self = undefined;
    call.exit = call.entry;
    this.tidy();
  }

  private push(target: object, check: Check | undefined): RunningCall {
    const call = new RunningCall(check);
    this.tidy();
    call.below = this.newest;
    this.newest = call;
    this.usual.setFree(false);
    // This comes last, so that a stack overflow above cannot leave the object marked.
    call.self = target;
    return call;
  }

  /** Drops the records of calls that have ended, and frees the usual one if nothing stands against it. */
  private tidy(): void {
    const { usual } = this;
    while (this.newest && this.newest.self === undefined) this.newest = this.newest.below;
    usual.setFree(!this.newest && usual.exit === usual.entry && !this.construction.busy && this.checked.allowsShortCut);
  }
}

const trackers = new WeakMap<CheckedClass, Tracker>();

export function trackerOf(checked: CheckedClass): Tracker {
  return trackers.get(checked) ?? trackers.set(checked, new Tracker(checked)).get(checked)!;
}
