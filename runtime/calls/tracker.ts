import { CLOSES, type Check, EXEMPT, HOLD, SKIP_EXIT } from "../base/protocol.js";
import { switches } from "../base/settings.js";
import { targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { Actor } from "../report/failure.js";
import { Construction } from "./construction.js";
import { Exemption } from "./exemption.js";
import { IndirectCheck } from "./indirect-check.js";
import { notesOn } from "./notes.js";
import { countCall } from "./overlap.js";
import { NESTED, RunningCall } from "./running-call.js";
import { suspendedCount } from "./suspended.js";

/**
 * Knows which objects of one class are busy, in a call or in their constructor, and so whether a call is outermost.
 * Objects are told apart by their targets, so that Vue's proxy and the object behind it count as one.
 */
export class Tracker {
  declare readonly checked: CheckedClass;
  /** The record for the usual call, the only one that is running in the class. Reusing it spares an allocation. */
  declare readonly usual: RunningCall;
  declare readonly construction: Construction;
  /** Each call is counted for the sake of postconditions, so none may take the short cut, nested ones included. */
  declare countsCalls: boolean;
  /** The newest of the other records in use. */
  declare private newest: RunningCall | undefined;

  constructor(checked: CheckedClass) {
    this.checked = checked;
    this.usual = new RunningCall(checked.invariants, checked.type);
    this.construction = new Construction(checked, this.usual);
    this.countsCalls = checked.specs.some((spec) => spec.countsCalls);
    this.newest = undefined;
    this.tidy();
  }

  /** Whether anything depends on which of its objects are busy. */
  get isNeeded(): boolean {
    return this.checked.invariants !== undefined || this.countsCalls;
  }

  /** The check for one outermost call on `self`, which is `target` or a proxy for it. */
  checkFor(self: object, target: object, bits = 0, member?: string, actor?: Actor): Check | undefined {
    const { checked } = this;
    if (!checked.invariants) return undefined;
    // With no name, an exemption of the member can be told only later.
    const isPlain = !(bits & EXEMPT) && actor === undefined && (member !== undefined || !checked.hasExemptions);
    const isDirect = self === target && !switches.indirect && isPlain && this.construction.unfinished === 0;
    // What a suspended call goes on to do, or the loop over a generator, may well close the object once more.
    const closesAgain = bits & CLOSES && notesOn(target)?.exempt && suspendedCount(target) > 0;
    const check =
      (bits & HOLD) === HOLD || closesAgain
        ? undefined
        : isDirect
          ? checked.invariants
          : new IndirectCheck(checked, bits & ~SKIP_EXIT, member !== undefined, actor);
    return bits & EXEMPT && bits & SKIP_EXIT ? Exemption.of(checked, bits, member!, check) : check;
  }

  /** The check for a call that is nested in `outer`. Nearly all such calls have none. */
  nestedCheckFor(outer: RunningCall, bits: number, member: string | undefined): Check | undefined {
    const { checked } = this;
    return bits & EXEMPT && checked.invariants ? Exemption.within(outer, checked, bits, member!) : undefined;
  }

  /** The innermost call that is running on an object. */
  find(target: object): RunningCall | undefined {
    for (let call = this.newest; call; call = call.below) if (call.self === target) return call;
    return this.usual.self === target ? this.usual : undefined;
  }

  /** Starts a synchronous call. With the bits `HOLD`, it only makes the calls inside it count as nested. */
  enter(self: object, ownBits: number, member?: string, actor?: Actor): RunningCall {
    if (!this.isNeeded || switches.paused) return NESTED;
    const target = targetOf(self);
    if (this.countsCalls) countCall(target);
    const outer = this.find(target);
    if (!outer && this.construction.includes(target)) return NESTED;
    const bits = ownBits | this.checked.exemptionOf(member, actor?.role);
    const check = outer ? this.nestedCheckFor(outer, bits, member) : this.checkFor(self, target, bits, member, actor);
    if (check instanceof Exemption) return this.push(target, check.entry, check);
    if (outer) return NESTED;
    const exit = bits & SKIP_EXIT ? undefined : check;
    return exit === this.usual.entry ? this.occupy(target, exit) : this.push(target, check, exit);
  }

  /** Marks an object as busy, with the class's own check on entry and `exit` on the way out. */
  occupy(target: object, exit: Check | undefined): RunningCall {
    const { usual } = this;
    // A call that is nested in the usual one is never heard of, and `find` takes any other record for the inner one.
    if (usual.self !== undefined || !this.allowsShortCut || this.find(target))
      return this.push(target, usual.entry, exit);
    usual.exit = exit;
    usual.since = undefined;
    this.tidy();
    usual.self = target;
    return usual;
  }

  vacate(call: RunningCall): void {
    call.self = undefined;
    call.exit = call.entry;
    this.tidy();
  }

  startCounting(): void {
    this.countsCalls = true;
    this.tidy();
  }

  private get allowsShortCut(): boolean {
    return this.checked.allowsShortCut && !this.countsCalls;
  }

  private push(target: object, entry: Check | undefined, exit: Check | undefined): RunningCall {
    const call = new RunningCall(entry);
    call.exit = exit;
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
    const isAsNew = usual.exit === usual.entry && usual.since === undefined;
    const isMaking = this.construction.busy || this.construction.unfinished > 0;
    usual.setFree(!this.newest && isAsNew && !isMaking && this.allowsShortCut);
  }
}

const trackers = new WeakMap<CheckedClass, Tracker>();

export function trackerOf(checked: CheckedClass): Tracker {
  return trackers.get(checked) ?? trackers.set(checked, new Tracker(checked)).get(checked)!;
}
