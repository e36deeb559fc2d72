import type { Chain } from "../classes/chain.js";
import type { Check } from "../protocol.js";
import { ignore } from "../values.js";

/** A check that checks nothing. */
export const SKIP: Check = { test: ignore };

/**
 * One outermost call, while its code runs. Rewritten code ends it by clearing `self`, with no call, so that even a
 * stack overflow cannot leave an object marked as busy.
 */
export class Frame {
  declare self: object | undefined;
  declare readonly chain: Chain;
  declare readonly check: Check | undefined;
  /** Takes the place of `check` on the way out. */
  declare detour: Check | undefined;
  declare below: Frame | undefined;
  /** On a chain's first frame: the class. */
  declare readonly type: object;
  /** On a chain's first frame: nothing else is going on in the chain, so a call can take this frame and look no further. */
  declare clear: boolean;

  constructor(chain: Chain, check: Check | undefined, type: object = SKIP) {
    this.self = undefined;
    this.chain = chain;
    this.check = check;
    this.detour = undefined;
    this.below = undefined;
    this.type = type;
    this.clear = true;
  }

  divert(detour: Check): void {
    this.detour = detour;
    this.clear = false;
  }
}

/** The frame of every call that is not outermost, or whose `this` is not a checked object. */
export const NESTED: Frame = new Frame(undefined as never, undefined);
