import type { Chain } from "../classes/chain.js";
import type { Check } from "../protocol.js";

/** Stands where an object is needed that is nobody's. */
export const NOBODY: object = {};

/**
 * One outermost call, while its code runs. Rewritten code ends it by clearing `self`, with no call, so that even a
 * stack overflow cannot leave an object marked as busy.
 */
export class Frame {
  declare self: object | undefined;
  declare readonly chain: Chain;
  declare readonly entry: Check | undefined;
  /** The same as `entry`, unless the call has been diverted. */
  declare exit: Check | undefined;
  declare below: Frame | undefined;
  /** On a chain's first frame: the class. */
  declare readonly type: object;
  /** On a chain's first frame: nothing else is going on in the chain, so a call can take this frame and look no further. */
  declare clear: boolean;

  constructor(chain: Chain, check: Check | undefined, type: object = NOBODY) {
    this.self = undefined;
    this.chain = chain;
    this.entry = this.exit = check;
    this.below = undefined;
    this.type = type;
    this.clear = true;
  }

  /** Puts another check, or none, in the place of the one on the way out. */
  divert(exit: Check | undefined): void {
    this.exit = exit;
    this.clear = false;
  }
}

/** The frame of every call that is not outermost, or whose `this` is not a checked object. */
export const NESTED: Frame = new Frame(undefined as never, undefined);
