// Checks around a function whose body is not rewritten. They take the same steps as those that are put in a body.
import { switches } from "../base/settings.js";
import { kindOf } from "../calls/function-kind.js";
import { startRules } from "../calls/postconditions.js";
import type { RunningCall } from "../calls/running-call.js";
import type { Tracker } from "../calls/tracker.js";
import { type Check, type FollowUp, HOLD, SKIP_ENTRY, SKIP_EXIT } from "../protocol.js";
import { type Wrapping, callSuspendable } from "./call-suspendable.js";
import { disguise } from "./disguise.js";

/** Where a wrapper stands. */
export interface Home {
  /** The tracker of the class that has the wrapper. */
  tracker: Tracker;
  /** Finds the tracker for an object of any other class. */
  trackerFor(self: unknown, type: unknown): Tracker;
}

/** `find` looks the function up anew at each call, for an inherited one that a spy may replace. */
export function wrap(original: Function, wrapping: Wrapping, home: Home, find = (): Function => original): Function {
  const kind = kindOf(original);
  if (kind === 0) return disguise(synchronousWrapper(find, wrapping, home), original);

  const suspendable = { ...wrapping, bits: wrapping.bits | kind };
  function wrapper(this: object, ...args: unknown[]): unknown {
    const tracker = home.trackerFor(this, home.tracker.checked.typeOf(this));
    return callSuspendable(find(), tracker, this, args, suspendable, wrapper);
  }
  return disguise(wrapper, original);
}

function synchronousWrapper(find: () => Function, wrapping: Wrapping, home: Home): Function {
  const { member, bits, rules } = wrapping;
  const { tracker, trackerFor } = home;
  const { usual } = tracker;
  const { typeOf, invariants } = tracker.checked;
  const isChecked = (bits & HOLD) !== HOLD;
  const hasRules = rules.length > 0;

  const enter = (self: object): RunningCall => {
    const type = typeOf(self);
    if (!isChecked || !usual.isFreeFor(type) || switches.indirect || switches.paused)
      return (type === usual.type ? tracker : trackerFor(self, type)).enter(self, isChecked);
    usual.self = self;
    return usual;
  };
  // All wrappers share this code, so V8 can inline a check only where it is a constant, as `invariants` is.
  const test = (check: Check | undefined, self: object): FollowUp | undefined =>
    check === invariants ? invariants?.test(self) : check?.test(self);
  const callWithRules = (self: object, args: unknown[]): unknown => {
    const postconditions = startRules(rules, self, member, args, [], wrapper);
    const result: unknown = Reflect.apply(find(), self, args);
    postconditions.checkResult(result)?.raise(self, member, args, "exit");
    return result;
  };

  // A method, since like the original it must have no `prototype`.
  const { wrapper } = {
    wrapper(this: object, ...args: unknown[]): unknown {
      const call = enter(this);
      let returned: unknown;
      try {
        if (bits & SKIP_ENTRY) call.entry?.begin?.(this, member);
        else test(call.entry, this)?.raise(this, member, args, "entry", undefined, wrapper);
        return (returned = hasRules ? callWithRules(this, args) : find().apply(this, args));
      } catch (error) {
        throw bits & SKIP_EXIT ? error : call.threw(error, member, args, wrapper);
      } finally {
        try {
          if (!(bits & SKIP_EXIT)) test(call.exit, this)?.raise(this, member, args, "exit", returned, wrapper);
        } finally {
          call.self = undefined;
        }
      }
    },
  };
  return wrapper;
}
