import { ASYNC, GENERATOR } from "../base/protocol.js";
import { orUndefined, parentOf } from "../base/values.js";

/** A body that only returns a call of a helper. Before that, Babel saves `this` and the like in variables. */
const HELPER = /^[^{]*\{\s*(?:var _(?:this|arguments|superprop)[^;]*;\s*)*return ?\(?(?:0, ?)?([\w.]+)/;

/** The bits of an async function or generator that a compiler has turned into a call of one of its helpers, or else 0. */
function loweredKind(target: Function): number {
  const [, helper = ""] = HELPER.exec(orUndefined(() => Function.prototype.toString.call(target)) ?? "") ?? [];
  if (/_(_async|wrap_?async_?)generator\d*\b/i.test(helper)) return ASYNC | GENERATOR;
  return /_(_awaiter|_async|async_?to_?generator\d*)\b/i.test(helper) ? ASYNC : 0;
}

/** The bits `ASYNC` and `GENERATOR` of a function that is not rewritten. */
export function kindOf(target: Function): number {
  const tag = String((parentOf(target) as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag]);
  return (tag.startsWith("Async") ? ASYNC : 0) | (tag.includes("Generator") ? GENERATOR : 0) | loweredKind(target);
}

/** The name of the stack frames of an async function's body. */
export const frameNameOf = (target: Function): string => (loweredKind(target) ? "" : target.name);
