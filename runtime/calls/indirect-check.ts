import { type Check, type FollowUp, SKIP_ENTRY, SKIP_EXIT } from "../base/protocol.js";
import { settings } from "../base/settings.js";
import type { Call } from "../base/types.js";
import { untracked } from "../base/untracked.js";
import { readable, targetOf } from "../base/vue.js";
import type { CheckedClass } from "../classes/checked-class.js";
import type { Actor } from "../report/failure.js";
import { type Breach, Retry } from "../rules/follow-ups.js";
import { noteValid } from "./broken-objects.js";
import { NumberedCall } from "./history.js";
import { hasSuspendedAsyncCall } from "./suspended.js";

/**
 * The checks of one call that needs more than running the invariants: a setting is in use, the object is reactive, the
 * class exempts inherited members, or the code is not a public method. The usual call pays for none of this.
 */
export class IndirectCheck implements Check {
  readonly readsCall = true;
  private readonly numbered: NumberedCall | undefined;
  private wasInvalid = false;

  constructor(
    private readonly checked: CheckedClass,
    private readonly actor: Actor | undefined,
  ) {
    if (settings.sampling || settings.explain.length > 0 || settings.onViolation)
      this.numbered = new NumberedCall(checked);
  }

  begin(self: object, member: string): void {
    const subject = readable(self);
    untracked(() => {
      this.numbered?.begin(targetOf(self), member);
      // A timer may fire after `close()`, and a getter be read before the object is filled. Neither is to blame for that.
      if (this.actor && this.actor.role !== "revalidates" && this.checked.specs.some((spec) => spec.mayBeLeftInvalid))
        this.wasInvalid = !!this.run(subject, { member, args: [], when: "entry" });
    });
  }

  test(self: object, call?: Call): FollowUp | undefined {
    const { numbered } = this;
    if (numbered?.isSkipped) return undefined;
    if (!call) return new Retry(() => this);
    const [subject, target] = [readable(self), targetOf(self)];
    if (!this.isDue(target, call)) return undefined;
    const run = (): Breach | undefined => this.run(subject, call);
    return untracked(numbered ? () => numbered.test(target, call, run) : run);
  }

  private run(subject: object, call: Call): Breach | undefined {
    const breach = this.checked.invariants!.test(subject, call) as Breach | undefined;
    if (breach) breach.facts.actor = this.actor;
    else noteValid(targetOf(subject));
    return breach;
  }

  private isDue(target: object, { member, when }: Call): boolean {
    const role = this.actor?.role;
    if (role === "revalidates" || when === "manual") return true;
    // A callback or a getter may well be one step of a suspended async call, whose own end checks the object.
    if (role && (this.wasInvalid || hasSuspendedAsyncCall(target))) return false;
    const skips = role === "callback" ? 0 : (this.checked.exempt?.get(member) ?? 0);
    return !(skips & (when === "entry" ? SKIP_ENTRY : SKIP_EXIT));
  }
}
