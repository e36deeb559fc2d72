import type { Chain } from "../classes/chain.js";
import type { Check, Objection } from "../protocol.js";
import { changes } from "../report/changes.js";
import { broken } from "../report/breakages.js";
import { type Failure, Question } from "../report/failure.js";
import { type Snapshot, snapshot } from "../report/snapshot.js";
import { settings } from "../settings.js";
import type { Call } from "../types.js";

/** Sampling leaves a gap of this fraction of the calls so far, which keeps the total work in step with the calls. */
const SPACING = 32;
/** A range of more calls than this is checked without snapshots, which narrows it to one call quickly. */
const WIDE = 64;

interface Log {
  calls: number;
  /** The next call that sampling checks. */
  next: number;
  /** The last call that went unchecked. */
  skipped: number;
  valid: { call: number; member: string; state: Snapshot | undefined } | undefined;
}

const logs = new WeakMap<object, Log>();

/** The checks of one call while a setting is in use: it samples, takes snapshots and notes when an object is mended. */
export class Watch implements Check {
  private call = -1;
  private checked = true;
  private explained = false;
  private before: Snapshot | undefined = undefined;

  constructor(private readonly chain: Chain) {}

  begin(self: object, member: string): void {
    const log = logOf(self);
    const call = (this.call = member === "constructor" ? 0 : ++log.calls);
    const selected = settings.explain.filter(
      (selector) =>
        (selector.name === "all" || this.chain.isNamed(selector.name)) &&
        (selector.member ?? member) === member &&
        call >= selector.from &&
        call <= selector.to,
    );
    const sampled = call >= log.next;
    if (sampled) log.next = call + Math.max(1, Math.floor(call / SPACING));
    this.checked = !settings.sampling || sampled || selected.length > 0;
    if (!this.checked) log.skipped = call;
    this.explained = selected.some(({ from, to }) => to === Infinity || to - from <= WIDE);
    if (this.explained && call > 0) this.before = snapshot(self);
  }

  test(self: object, moment?: Call): Objection | undefined {
    if (!this.checked) return undefined;
    if (!moment) return new Question(() => this);
    const { member, when } = moment;
    if (this.call < 0 && when !== "manual") this.begin(self, member);
    if (!this.checked) return undefined;
    const log = logOf(self);
    const { call, before } = this;
    const failure = this.chain.last!.test(self, moment) as Failure | undefined;
    // The frame may outlive the call, and a snapshot holds the object.
    if (when !== "entry" || failure) this.before = undefined;

    if (failure) {
      const { valid } = log;
      const old = when === "entry" || when === "manual" ? valid?.state : before;
      const gap = log.skipped > (valid?.call ?? 0);
      failure.history = { call: call < 0 ? log.calls : call, valid, gap, changes: old && changes(old, snapshot(self)) };
    } else {
      broken.delete(self);
      if (when === "entry") log.skipped = 0;
      else if (when !== "manual") log.valid = { call, member, state: this.explained ? snapshot(self) : undefined };
    }
    return failure;
  }
}

function logOf(self: object): Log {
  let log = logs.get(self);
  if (!log) logs.set(self, (log = { calls: 0, next: 0, skipped: 0, valid: undefined }));
  return log;
}
