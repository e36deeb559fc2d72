import type { Args, Promised } from "../protocol.js";
import { report } from "../report/report.js";
import type { Rule } from "../rules/rule.js";
import { isThenable } from "../values.js";
import { isPromise, oversee } from "./oversee.js";

/** The postconditions of one call, and the result that they wait for. */
export class Outcome {
  private result: unknown = undefined;
  private returned = false;

  /** A postcondition that was skipped on entry is `undefined`. */
  private constructor(private readonly promised: (Promised | undefined)[]) {}

  /** Runs the entry half of `rules`. */
  static start(
    self: unknown,
    member: string,
    args: Args,
    rules: Rule[] | undefined,
    own: Promised[],
    top: Function,
  ): Outcome {
    if (!rules?.length) return new Outcome(own);
    const promised: (Promised | undefined)[] = [];
    for (const rule of rules) {
      const answer = rule.run(self, member, args);
      if (rule.spec.kind === "postcondition") promised.push(answer as Promised | undefined);
      else report(answer, top);
    }
    return new Outcome(promised.concat(own));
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

  /** Checks the result, if the call returned one. */
  check(): void {
    const { result } = this;
    if (!this.returned || this.promised.length === 0) return;
    if (!isPromise(result)) return this.judge(result, this.check);
    oversee(result, false, (failed, value) => failed || this.judge(value));
  }

  /** Checks an async function's result, unless that is still to be awaited, which it tells. */
  waits(): boolean {
    if (!this.returned || this.promised.length === 0) return false;
    if (isThenable(this.result)) return true;
    this.judge(this.result, this.waits);
    return false;
  }

  /**
   * What an async function returns in place of a thenable. The language calls its `then` in the same microtask in
   * which it would have called the original's, so the order of microtasks is kept.
   */
  relay(source: PromiseLike<unknown> = this.result as PromiseLike<unknown>): unknown {
    return {
      // oxlint-disable-next-line unicorn/no-thenable
      then: (resolve: (value: unknown) => void, reject: (error: unknown) => void) =>
        source.then((value) => {
          try {
            if (isThenable(value)) return resolve(this.relay(value));
            this.judge(value);
            resolve(value);
          } catch (error) {
            reject(error);
          }
        }, reject),
    };
  }

  judge(result: unknown, top: Function = this.judge): void {
    for (const promised of this.promised) report(promised?.(result), top);
  }
}
