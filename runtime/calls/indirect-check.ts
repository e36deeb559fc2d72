import { type Args, type Check, EXEMPT, type FollowUp, SKIP_ENTRY, SKIP_EXIT } from "../base/protocol.js";
import { settings } from "../base/settings.js";
import type { Call } from "../base/types.js";
import { untracked } from "../base/untracked.js";
import { readable, targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { Actor } from "../report/failure.js";
import { type Breach, Retry } from "../rules/follow-ups.js";
import { NumberedCall } from "./history.js";
import { isValid, passesQuietly, runInvariants } from "./invariants.js";
import { note } from "./notes.js";
import { hasSuspendedAsyncCall } from "./suspended.js";
import { isUnfinished } from "./unfinished.js";

/** Whether any call may find the object invalid. */
const mayBeInvalid = (self: object): boolean => settings.alreadyInvalid === "allow" || isUnfinished(targetOf(self));

/**
 * The checks of one call that needs more than running the invariants: a setting is in use, the object is reactive, the
 * member is exempt, or the code is not a public method. The usual call pays for none of this.
 *
 * A call is blamed only if it found its object valid. The usual call has thrown otherwise, and this one remembers.
 */
export class IndirectCheck implements Check {
  readonly readsCall = true;
  private readonly numbered: NumberedCall | undefined;
  /** The call has had an entry. A constructor has none, nor has an async call that it started. */
  private hasBegun = false;
  /** The call found the object invalid, and nothing was reported. */
  private foundInvalid = false;
  /** It did so at a time when any call may, so it has no further check. */
  private isUnchecked = false;

  constructor(
    private readonly checked: CheckedClass,
    private readonly bits: number,
    private readonly isNamed: boolean,
    readonly actor: Actor | undefined,
  ) {
    if (settings.sampling || settings.explain.length > 0 || settings.onViolation)
      this.numbered = new NumberedCall(checked);
  }

  begin(self: object, member: string, args: Args = []): void {
    const target = targetOf(self);
    this.hasBegun = true;
    untracked(() => this.numbered?.begin(target, member));
    // Any other call comes here only under `entry: false`, and that option is there to save this very test.
    const mustKnow = this.bitsOf(member) & EXEMPT || this.isCallback || mayBeInvalid(self);
    if (!mustKnow || this.numbered?.isSkipped) return;
    this.foundInvalid = !isValid(this.checked, self, member, args, "entry");
    this.isUnchecked = this.foundInvalid && (this.isCallback || mayBeInvalid(self));
  }

  test(self: object, call?: Call): FollowUp | undefined {
    if (this.isUnchecked || this.numbered?.isSkipped) return undefined;
    if (!call) return new Retry(() => this);
    const { member, args, when } = call;
    if (when === "manual") return this.run(self, call);
    if (when === "entry") {
      this.hasBegun = true;
      if (this.bitsOf(member) & SKIP_ENTRY) return void this.begin(self, member, args);
      if (!mayBeInvalid(self)) return this.run(self, call);
      this.isUnchecked = !passesQuietly(() => this.run(self, call));
      return undefined;
    }
    if (!this.hasBegun && isUnfinished(targetOf(self))) return undefined;
    // A member such as `init()` has to make the object valid, unless it fails.
    if (this.bitsOf(member) & SKIP_EXIT || (this.foundInvalid && when === "throw")) return undefined;
    const breach = this.run(self, call);
    if (!breach || !this.isCallback || !hasSuspendedAsyncCall(targetOf(self))) return breach;
    // The callback may well be one step of the suspended call, whose own end checks the object.
    return void note(targetOf(self), "callback", { member, role: this.actor!.role });
  }

  private get isCallback(): boolean {
    return this.actor?.role === "callback" || this.actor?.role === "getter";
  }

  /** Code that was built for an older protocol names its member only now. */
  private bitsOf(member: string): number {
    return this.isNamed ? this.bits : this.bits | this.checked.exemptionOf(member, this.actor?.role);
  }

  private run(self: object, call: Call): Breach | undefined {
    const { numbered, checked, actor } = this;
    const subject = readable(self);
    const run = (): Breach | undefined => runInvariants(checked, subject, call)?.add({ actor });
    return untracked(numbered ? () => numbered.test(targetOf(self), call, run) : run);
  }
}
