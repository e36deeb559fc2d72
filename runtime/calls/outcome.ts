import type { Args, Objection, Promised } from "../protocol.js";
import type { Failure } from "../report/failure.js";
import { report } from "../report/report.js";
import type { Rule } from "../rules/rule.js";
import { isThenable } from "../values.js";
import { isPromise, oversee } from "./oversee.js";

/** The postconditions of one call, and the result that they wait for. */
export class Outcome implements Objection {
  // Without field initialisers, the engine can often do without the object.
  declare private readonly promised: (Promised | undefined)[];
  declare result: unknown;
  declare private returned: boolean;

  /** A postcondition that was skipped on entry is `undefined`. */
  constructor(promised: (Promised | undefined)[]) {
    this.promised = promised;
    this.result = undefined;
    this.returned = false;
  }

  keep<T>(result?: T): T | undefined {
    this.result = result;
    this.returned = true;
    return result;
  }

  drop(error: unknown): unknown {
    this.returned = false;
    return error;
  }

  /** Whether the function can pass the result to its postconditions itself, which lets the engine inline them. */
  due(): boolean {
    return this.returned && !isPromise(this.result);
  }

  /** Checks the result, if the call returned one. For a promise it gives itself, to be told of the call. */
  check(): Objection | undefined {
    if (!this.returned || this.promised.length === 0) return undefined;
    return isPromise(this.result) ? this : this.judge(this.result);
  }

  raise(self: unknown, member: string, args: Args): void {
    const check = (failed: boolean, value: unknown): unknown =>
      failed || this.judge(value)?.raise(self, member, args, "exit");
    oversee(this.result as Promise<unknown>, false, check);
  }

  /** Whether an async function's result is still to be awaited. */
  waits(): boolean {
    return this.returned && this.promised.length > 0 && isThenable(this.result);
  }

  /**
   * What an async function returns in place of a thenable. The language calls its `then` in the same microtask in
   * which it would have called the original's, so the order of microtasks is kept.
   */
  relay(self: unknown, member: string, args: Args, source: unknown = this.result): unknown {
    return {
      // oxlint-disable-next-line unicorn/no-thenable
      then: (resolve: (value: unknown) => void, reject: (error: unknown) => void) =>
        (source as PromiseLike<unknown>).then((value) => {
          try {
            if (isThenable(value)) return resolve(this.relay(self, member, args, value));
            this.judge(value)?.raise(self, member, args, "exit");
            resolve(value);
          } catch (error) {
            reject(error);
          }
        }, reject),
    };
  }

  /** The first postcondition that `result` fails. */
  judge(result: unknown): Failure | undefined {
    let failure: Objection | undefined;
    for (let index = 0; !failure && index < this.promised.length; index++) failure = this.promised[index]?.(result);
    return failure as Failure | undefined;
  }
}

/** Runs the entry half of call rules from outside the body that they were written for. */
export function startRules(
  rules: Rule[],
  self: unknown,
  member: string,
  args: Args,
  own: Promised[],
  top: Function,
): Outcome {
  const promised: (Promised | undefined)[] = [];
  for (const rule of rules) {
    const answer = rule.run(self, args);
    if (rule.spec.kind === "postcondition") promised.push(answer as Promised | undefined);
    else report((answer as Failure | undefined)?.at(self, member, args, "entry"), top);
  }
  return new Outcome(rules.length > 0 ? promised.concat(own) : own);
}
