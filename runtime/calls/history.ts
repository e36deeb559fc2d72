// Sampling and `explain`. Both number the calls on each object, and remember the last one that left it valid.
import { settings } from "../base/settings.js";
import type { Call } from "../base/types.js";
import type { CheckedClass } from "../classes/checked-class.js";
import { changes } from "../report/changes.js";
import { type Snapshot, snapshot } from "../report/snapshot.js";
import type { Breach } from "../rules/follow-ups.js";

/** Sampling leaves a gap of this fraction of the calls so far, which keeps the total work in step with the calls. */
const SPACING = 32;
/** A range of more calls than this is checked without snapshots, which narrows it to one call quickly. */
const WIDE = 64;

interface Log {
  calls: number;
  nextSampled: number;
  lastSkipped: number;
  lastValid: { call: number; member: string; state: Snapshot | undefined } | undefined;
}

const logs = new WeakMap<object, Log>();

function logOf(target: object): Log {
  let log = logs.get(target);
  if (!log) logs.set(target, (log = { calls: 0, nextSampled: 0, lastSkipped: 0, lastValid: undefined }));
  return log;
}

/** One call's part in its object's log. */
export class NumberedCall {
  /** Sampling passes over this call. */
  isSkipped = false;
  private number: number | undefined = undefined;
  private isExplained = false;
  private stateOnEntry: Snapshot | undefined = undefined;

  constructor(private readonly checked: CheckedClass) {}

  begin(target: object, member: string): void {
    const log = logOf(target);
    const number = (this.number = member === "constructor" ? 0 : ++log.calls);
    const selectors = settings.explain.filter(
      (selector) =>
        (selector.name === "all" || this.checked.isNamed(selector.name)) &&
        (selector.member ?? member) === member &&
        number >= selector.from &&
        number <= selector.to,
    );
    const isSampled = number >= log.nextSampled;
    if (isSampled) log.nextSampled = number + Math.max(1, Math.floor(number / SPACING));
    this.isSkipped = settings.sampling && !isSampled && selectors.length === 0;
    if (this.isSkipped) log.lastSkipped = number;
    this.isExplained = selectors.some(({ from, to }) => to === Infinity || to - from <= WIDE);
    if (this.isExplained && number > 0) this.stateOnEntry = snapshot(target);
  }

  /** Runs the invariants unless sampling skips the call, and logs the result. A breach is given its history. */
  test(target: object, { member, when }: Call, runInvariants: () => Breach | undefined): Breach | undefined {
    if (this.number === undefined && when !== "manual") this.begin(target, member);
    if (this.isSkipped) return undefined;
    const log = logOf(target);
    const { number: call = log.calls, stateOnEntry } = this;
    const breach = runInvariants();
    // This record may outlive the call, and a snapshot would keep the object alive.
    if (when !== "entry" || breach) this.stateOnEntry = undefined;

    if (breach) {
      const valid = log.lastValid;
      const before = when === "entry" || when === "manual" ? valid?.state : stateOnEntry;
      breach.facts.history = {
        call,
        valid,
        gap: log.lastSkipped > (valid?.call ?? 0),
        changes: before && changes(before, snapshot(target)),
        repeatable: settings.sampling || settings.explain.some(({ to }) => to < Infinity),
      };
    } else if (when === "entry") log.lastSkipped = 0;
    else if (when !== "manual")
      log.lastValid = { call, member, state: this.isExplained ? snapshot(target) : undefined };
    return breach;
  }
}
