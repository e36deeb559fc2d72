// Decides which members get a wrapper: those that need a check that is not in their body.
import { guard } from "../calls/guard.js";
import { BODILESS, HOLD, INHERITS, type Slot } from "../protocol.js";
import type { Rule } from "../rules/rule.js";
import type { Class } from "../site.js";
import { descriptor, lookUp, parentOf } from "../values.js";
import type { Chain } from "./chain.js";
import { bitsOf } from "../members.js";
import { knownChain } from "./registry.js";

/** Puts `property` on `owner`, with each function replaced by what `wrap` gives for it, if it gives any. */
function install(
  owner: object,
  key: PropertyKey,
  property: PropertyDescriptor,
  wrap: (original: Function, slot: Slot) => Function | undefined,
): void {
  let changed = false;
  for (const slot of ["value", "get", "set"] as const) {
    const original: unknown = property[slot];
    // A class that is kept in a property is not a method.
    if (key === "constructor" || typeof original !== "function") continue;
    if (descriptor(original, "prototype")?.writable === false) continue;
    const wrapper = wrap(original, slot);
    if (wrapper) [property[slot], changed] = [wrapper as never, true];
  }
  if (changed) Reflect.defineProperty(owner, key, property);
}

const watches = (chain: Chain, slot: Slot): boolean =>
  !!chain.last && (slot !== "get" || !!chain.lastSite!.spec.getters);

/** Gives a class's own members the rules that they inherit, and an adopted class's the invariants too. */
export function guardOwnMembers(type: Class, chain: Chain): void {
  const { site } = chain;
  const inherits = chain.parent!.rules.some(({ spec }) => spec.member !== undefined);
  if (site && !inherits && !site.spec.members) return;
  for (const owner of [type.prototype, type])
    for (const key of Reflect.ownKeys(owner))
      install(owner, key, descriptor(owner, key)!, (original, slot) => {
        const isStatic = owner === type;
        const own = bitsOf(chain, key, slot, !!site);
        const bits = site && !isStatic ? own : 0;
        let rules = bits & INHERITS ? [] : chain.inheritedRules(key, slot, isStatic);
        if (bits & BODILESS) rules = rules.concat(site!.rules.filter((rule) => rule.guards(key, slot, false)));
        const unseen = !isStatic && watches(chain, slot) && (!site || bits & BODILESS);
        return unseen || rules.length > 0
          ? guard(original, { member: String(key), bits: isStatic ? HOLD : own & HOLD, rules })
          : undefined;
      });
}

/** Gives a rewritten class wrappers for the members that it inherits, so that its ancestors stay as they are. */
export function guardInheritedMembers(type: Class, chain: Chain): void {
  const { prototype } = type;
  const listed = chain.site!.rules.filter(({ spec }) => spec.inherited);
  const first = chain.last && !chain.parent!.last;
  if (!first && listed.length === 0) return;
  const above = parentOf(prototype);
  const seen = new Set(Reflect.ownKeys(prototype));

  // The last object of a prototype chain is Object.prototype, of whichever realm.
  for (let owner = above; owner && (parentOf(owner) || !descriptor(owner, "isPrototypeOf")); owner = parentOf(owner))
    for (const key of Reflect.ownKeys(owner)) {
      if (seen.has(key)) continue;
      seen.add(key);
      const rewritten = knownChain(owner)?.site?.spec.full;
      install(prototype, key, { ...descriptor(owner, key), configurable: true }, (original, slot) => {
        const rules = slot === "get" ? [] : listed.filter(({ spec }) => spec.member === key);
        for (const rule of rules) rule.spec.slot = slot;
        if (rules.length === 0 && (!first || rewritten || !watches(chain, slot))) return undefined;
        const find = slot === "value" ? () => Reflect.get(above!, key) : undefined;
        return guard(original, { member: String(key), bits: bitsOf(chain, key, slot) & HOLD, rules, find });
      });
    }
  const missing = listed.filter(({ spec }) => !spec.slot);
  if (missing.length > 0) chain.missing = missing.concat(chain.missing ?? []);
}

/** A member in brackets that no prototype had is an abstract one, a function in a field, or a mistake. */
export function guardInheritedFields(self: object, chain: Chain): void {
  const groups = new Map<PropertyKey, Rule[]>();
  for (const rule of chain.missing!) groups.set(rule.spec.member!, [...(groups.get(rule.spec.member!) ?? []), rule]);
  for (const [key, rules] of groups) {
    const property = lookUp(self, key);
    if (typeof property?.value !== "function")
      throw rules[0]!.misuse(`is set on ${String(key)}, but ${chain.name} has no such method`);
    if (descriptor(self, key))
      install(self, key, property, (original) => guard(original, { member: String(key), bits: 0, rules }));
  }
}
