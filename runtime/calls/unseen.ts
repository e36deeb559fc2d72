import type { Chain } from "../classes/chain.js";
import { knownChain } from "../classes/registry.js";
import { ASYNC } from "../protocol.js";
import type { Failure } from "../report/failure.js";
import { descriptor, parentOf } from "../values.js";
import { suspension } from "./guard.js";
import { suspendedCalls } from "./suspended.js";

/**
 * Whether the call is in truth nested, in a constructor or a resumed async method that is not rewritten. Only the
 * stack shows that, and it is slow to read, so it is asked only after a check has failed.
 */
export function isUnseenCall({ self, member, when }: Failure, chain: Chain): boolean {
  if (when === "manual" || member === "constructor") return false;
  const suspended = suspendedCalls(self as object);
  const names = suspended.flatMap((call) => (call.opaque ? call.member : []));
  const type = chain.first.type as Function;
  if (!chain.site || chain.sites.some(({ spec }) => spec.decorated)) names.push(`new ${type.name || "<anonymous>"}`);
  const behindSuper = suspended.length > 0 ? unwrappedAsyncMethods(self as object) : [];
  if (names.length + behindSuper.length === 0) return false;

  const lines = stack().split("\n");
  // V8 writes "at new Shape (" and "at Store.load (", and other engines "Shape@" and "load@".
  const frames = (name: string): number =>
    lines.filter(
      (line) =>
        line.includes(`.${name} (`) || line.includes(`at ${name} (`) || line.startsWith(`${name.split(" ").pop()}@`),
    ).length;
  // The failing call has a frame of its own, which may bear the name of the method that it overrides.
  return names.some((name) => frames(name) > 0) || behindSuper.some((name) => frames(name) > +(name === member));
}

/** The async methods of the ancestors that are not rewritten. A call through `super` reaches them past any wrapper. */
function unwrappedAsyncMethods(self: object): string[] {
  const names: string[] = [];
  for (let owner = parentOf(self); owner; owner = parentOf(owner))
    for (const name of isWatched(owner) ? [] : Object.getOwnPropertyNames(owner)) {
      const { value } = descriptor(owner, name)!;
      if (typeof value === "function" && suspension(value) & ASYNC) names.push(name);
    }
  return names;
}

function isWatched(prototype: object): boolean {
  const chain = knownChain(prototype);
  return !!(chain?.last ?? chain?.site?.spec.full);
}

function stack(): string {
  const limit = (Error as { stackTraceLimit?: number }).stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", 200);
  const text = String(new Error().stack);
  Reflect.set(Error, "stackTraceLimit", limit);
  return text;
}
