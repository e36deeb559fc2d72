import type { Trace } from "../program/trace.js";
import type { Subject } from "../subject/model.js";

/** Whether a contract says what each method that was called on a stub promises. The stub kept that, so it was fair. */
export function stubsAreSpecified({ contracts }: Subject, { outcomes }: Trace): boolean {
  return outcomes
    .flatMap(({ stubCalls = [] }) => stubCalls)
    .every(({ method, doubtful }) =>
      contracts.some(({ answer, promising }) => (doubtful ? answer?.member === method : promising.includes(method))),
    );
}
