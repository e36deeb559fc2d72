import { ASYNC, GENERATOR } from "../base/protocol.js";
import { orUndefined, parentOf } from "../base/values.js";

/** Whether a compiler has turned an async function into a call of one of its helpers, with the body in a generator. */
export function isLoweredAsync(target: Function): boolean {
  const source = orUndefined(() => Function.prototype.toString.call(target)) ?? "";
  return /^[^{]*\{\s*return \(?(0, )?[\w.]*_(_awaiter|_async|async_?to_?generator)\b/i.test(source);
}

/** The bits `ASYNC` and `GENERATOR` of a function that is not rewritten. */
export function kindOf(target: Function): number {
  const tag = String((parentOf(target) as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag]);
  return (tag.startsWith("Async") || isLoweredAsync(target) ? ASYNC : 0) | (tag.includes("Generator") ? GENERATOR : 0);
}

/** The name of the stack frames of an async function's body. */
export const frameNameOf = (target: Function): string => (isLoweredAsync(target) ? "" : target.name);
