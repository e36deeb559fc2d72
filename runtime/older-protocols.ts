// The names that only code built for an older version of the protocol uses, each in terms of today's.
import type { Args, Role } from "./base/protocol.js";
import { switches } from "./base/settings.js";
import { ignore } from "./base/values.js";
import { NO_RESULT, Postconditions } from "./calls/postconditions.js";
import type { RunningCall } from "./calls/running-call.js";
import { SuspendableCall } from "./calls/suspendable-call.js";
import { Contract } from "./contract.js";
import { Rule } from "./rules/rule.js";

function extend<T>({ prototype }: { prototype: T }, members: object & ThisType<T & { result: unknown }>): void {
  Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(members));
}

export function serveOlderProtocols(): void {
  serveVersion1();
  extend(Contract, {
    enterAs(role: Role, self: object, type: unknown) {
      return this.enterWith(self, type, undefined, 0, role);
    },
  });
}

// prettier-ignore
function serveVersion1(): void {
  extend(Rule, {
    gate: { get quiet() { return switches.paused; }, set quiet(paused) { switches.paused = paused; } },
    get curious() { return this.readsCall; },
    get question() { return this.retry; },
    get simple() { return this.readsCall ? ignore : this.direct; },
    lost: Rule.prototype.caught,
  });
  extend(Postconditions, {
    result: NO_RESULT,
    keep(result: unknown) { return (this.result = result); },
    drop(error: unknown) { this.result = NO_RESULT; return error; },
    check() { return this.checkResult(this.result); },
    waits() { return this.waitsFor(this.result); },
    relay(self: unknown, member: string, args: Args) { return this.relayResult(self, member, args, this.result); },
  });
  extend(SuspendableCall, { get frame() { return this.running; } });
  const threw = (call: RunningCall, error: unknown, member: string, args: Args): unknown => call.threw(error, member, args, threw);
  extend(Contract, { threw });
}
