import type { Args, Check, FollowUp } from "../base/protocol.js";
import type { Call, When } from "../base/types.js";
import { Retry } from "../rules/follow-ups.js";
import { noteCount } from "./notes.js";
import type { Watch, Watches } from "./overlap.js";
import type { RunningCall } from "./running-call.js";

/** A check on the way out. The further methods are those of `Exemption` and of `AcrossCalls`. */
interface Exit extends Check {
  suspend?(self: object, ownCount: number): void;
  watch?(target: object): Watch;
  noteEnding?(when: When, thrown: unknown): void;
}

/**
 * The exit check of an outermost call, shared with the async calls that it started on the same object. Whichever of
 * them ends last runs it. It can outlive them all in a `RunningCall`, so it holds neither them nor the object.
 */
export class SharedExit implements Check {
  /** The calls that have not ended. */
  open = 1;
  /** The id of the async call that last gave control back to the outermost one. */
  lastStarted = 0;
  /** The id of the call whose promise the outermost one returned, so that a violation at its end reaches the caller. */
  handedOver = 0;
  /** Those of them that are listed as suspended. */
  listed = 0;
  /** The watches of methods that returned a promise, whose async calls are those that share this exit. */
  watches: Watches | undefined = undefined;
  /** The watch on the whole of the outermost call, if its check has one. */
  watch: Watch | undefined = undefined;
  /** How many notes had been made when the outermost call began. */
  readonly since: number;

  /** `synchronous` is the outermost call if that is an ordinary method, whose name is known only once it returns. */
  constructor(
    public check: Exit | undefined,
    public member: string,
    public args: Args,
    private synchronous?: RunningCall,
  ) {
    this.since = synchronous?.since ?? noteCount();
  }

  /** The exit that an async call joins when it is first suspended inside `caller`. */
  static of(caller: RunningCall): SharedExit {
    if (!(caller.exit instanceof SharedExit)) caller.replaceExit(new SharedExit(caller.exit, "", [], caller));
    return caller.exit as SharedExit;
  }

  /** The watch that a call which is nested in `caller` is part of. */
  static watchOf(caller: RunningCall | undefined): Watch | undefined {
    return caller?.exit instanceof SharedExit ? caller.exit.watch : undefined;
  }

  /** Runs in place of the synchronous call's own check, and only notes that this call has ended. */
  test(self: object, call?: Call, thrown?: unknown): FollowUp | undefined {
    if (!call) return new Retry(() => this);
    this.member = call.member;
    this.args = call.args;
    this.open--;
    this.check?.noteEnding?.(call.when, thrown);
    this.check?.suspend?.(self, this.listed);
    this.synchronous?.replaceExit(undefined);
    this.synchronous = undefined;
    return undefined;
  }

  noteHandOver(): void {
    this.handedOver = this.lastStarted;
  }
}
