import { HOLD, SKIP_ENTRY, type Slot } from "./protocol.js";
import type { Chain } from "./classes/chain.js";

/** Whether a member's name alone keeps it from being checked: it is internal, or it prints or disposes the object. */
export function isExempt(key: PropertyKey): boolean {
  return typeof key === "symbol"
    ? /^(Symbol\.(toPrimitive|dispose|asyncDispose)|nodejs\.(util\.inspect\.custom|dispose|asyncDispose))$/.test(
        key.description ?? "",
      )
    : /^(_|(toString|toJSON|valueOf)$)/.test(key as string);
}

/** The bits that the nearest rewritten class gives a member. Only they tell, at run time, that it is `protected`. */
export function bitsOf(chain: Chain, key: PropertyKey, slot: Slot, ownOnly = false): number {
  const declared = (ownOnly ? [chain.site!] : chain.sites)
    .flatMap(({ spec }) => spec.members ?? [])
    .findLast(([name, , at = "value"]) => name === key && at === slot);
  const { entry = true, getters = false } = chain.lastSite!.spec;
  const held = isExempt(key) || (slot === "get" && !getters);
  return (declared?.[1] ?? 0) | (held ? HOLD : entry ? 0 : SKIP_ENTRY);
}
