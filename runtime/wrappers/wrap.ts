// Checks around a function whose body is not rewritten. They take the same steps as those that are put in a body.
import { nameOfCall } from "../base/members.js";
import { type Check, EXEMPT, type FollowUp, SKIP_ENTRY, SKIP_EXIT } from "../base/protocol.js";
import { switches } from "../base/settings.js";
import { kindOf } from "../calls/function-kind.js";
import { startRules } from "../calls/postconditions.js";
import type { RunningCall } from "../calls/running-call.js";
import { type Wrapping, callSuspendable } from "./call-suspendable.js";
import { disguise } from "./disguise.js";

export function wrap(original: Function, wrapping: Wrapping): Function {
  const { member, rules, tracker, trackerFor, find = () => original } = wrapping;
  const kind = kindOf(original);
  const bits = wrapping.bits | kind;
  if (kind !== 0) {
    const suspendable = { ...wrapping, bits };
    return disguise(function wrapper(this: object, ...args: unknown[]): unknown {
      return callSuspendable(find(), this, args, suspendable, wrapper);
    }, original)[0];
  }

  const { usual } = tracker;
  const { typeOf, invariants } = tracker.checked;
  const isUsual = !(bits & (SKIP_EXIT | EXEMPT));
  const name = nameOfCall(member, wrapping.slot);
  const hasRules = rules.length > 0;

  // It has the same short cut for the usual call as `Contract.enter`.
  const enter = (self: object): RunningCall => {
    const type = typeOf(self);
    if (!isUsual || !usual.isFreeFor(type) || switches.indirect || switches.paused)
      return (type === usual.type ? tracker : trackerFor(self, type)).enter(self, bits, name);
    usual.self = self;
    return usual;
  };
  // All wrappers share this code, so V8 can inline a check only where it is a constant, as `invariants` is.
  const test = (check: Check | undefined, self: object): FollowUp | undefined =>
    check === invariants ? invariants?.test(self) : check?.test(self);
  const callWithRules = (self: object, args: unknown[]): unknown => {
    const postconditions = startRules(rules, self, member, args, [], top);
    const result: unknown = Reflect.apply(find(), self, args);
    postconditions.checkResult(result)?.raise(self, member, args, "exit", result, top);
    return result;
  };

  // A method, since like the original it must have no `prototype`.
  const { wrapper } = {
    wrapper(this: object, ...args: unknown[]): unknown {
      const call = enter(this);
      let returned: unknown;
      try {
        if (bits & SKIP_ENTRY) call.entry?.begin?.(this, member, args);
        else test(call.entry, this)?.raise(this, member, args, "entry", undefined, top);
        return (returned = hasRules ? callWithRules(this, args) : find().apply(this, args));
      } catch (error) {
        throw call.threw(error, member, args, top);
      } finally {
        try {
          test(call.exit, this)?.raise(this, member, args, "exit", returned, top);
        } finally {
          call.self = undefined;
        }
      }
    },
  };
  const [disguised, top] = disguise(wrapper, original);
  return disguised;
}
