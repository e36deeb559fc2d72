import { type Args, type Check, EXEMPT, type FollowUp, type Saved } from "../base/protocol.js";
import type { Call, When } from "../base/types.js";
import { targetOf } from "../base/vue.js";
import { Retry } from "../rules/follow-ups.js";
import type { Rule } from "../rules/rule.js";
import { Watch } from "./overlap.js";
import { isUnfinished } from "./unfinished.js";

/** The check of one outermost call on an object whose class has postconditions. They run before its invariants do. */
export class AcrossCalls implements Check {
  readonly readsCall = true;
  private saved: Saved[] = [];
  private watching: Watch | undefined = undefined;
  /** How the call itself ended, if the check has to wait for async calls that it started. */
  private ending: { when: When; thrown: unknown } | undefined = undefined;

  constructor(
    private readonly rules: Rule[],
    private readonly bits: number,
    private readonly invariants: Check,
  ) {}

  begin(self: object, member: string, args?: Args): void {
    this.invariants.begin?.(self, member, args);
    this.start(self, member);
  }

  test(self: object, call?: Call, thrown?: unknown): FollowUp | undefined {
    if (!call) return new Retry(() => this);
    if (call.when !== "entry") return this.judge(call.when, thrown) ?? this.invariants.test(self, call);
    const breach = this.invariants.test(self, call);
    this.start(self, call.member);
    return breach;
  }

  /** Called when the call is first suspended. */
  watch(target: object): Watch {
    return (this.watching = new Watch(target, false));
  }

  noteEnding(when: When, thrown: unknown): void {
    this.ending = { when, thrown };
  }

  private start(self: object, member: string): void {
    if (isUnfinished(targetOf(self))) return;
    // A member such as `init()` sets what never changes afterwards, so only a rule that names it applies.
    const applies = ({ spec: { across } }: Rule): boolean =>
      across === true ? !(this.bits & EXEMPT) : across!.includes(member);
    this.saved = this.rules.filter(applies).flatMap((rule) => (rule.test(self) as Saved | undefined) ?? []);
  }

  private judge(when: When, thrown: unknown): FollowUp | undefined {
    const { saved, ending = { when, thrown } } = this;
    // This record may outlive the call, and must not keep the object alive.
    [this.saved, this.ending] = [[], undefined];
    // If the call returned and work that it started then failed, neither kind of rule speaks of that.
    if (this.watching?.end() || ending.when !== when) return undefined;
    for (const each of saved) {
      const rule = each["its rule"];
      const breach = !!rule.spec.onThrow === (when === "throw") && rule.after(each, ending.thrown);
      if (breach) return breach;
    }
    return undefined;
  }
}
