import type { Args, Check, FollowUp } from "../base/protocol.js";
import type { Call } from "../base/types.js";
import { Retry } from "../rules/follow-ups.js";
import { noteCount } from "./notes.js";
import type { Watches } from "./overlap.js";
import type { RunningCall } from "./running-call.js";

/** A check on the way out. That of an exempt call also wants to know each time that the call's code stops. */
interface Exit extends Check {
  suspend?(self: object, ownCount: number): void;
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

  /** Runs in place of the synchronous call's own check, and only notes that this call has ended. */
  test(self: object, call?: Call): FollowUp | undefined {
    if (!call) return new Retry(() => this);
    this.member = call.member;
    this.args = call.args;
    this.open--;
    this.check?.suspend?.(self, this.listed);
    this.synchronous?.replaceExit(undefined);
    this.synchronous = undefined;
    return undefined;
  }

  noteHandOver(): void {
    this.handedOver = this.lastStarted;
  }
}
