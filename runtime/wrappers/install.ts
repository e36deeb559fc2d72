// Gives a wrapper to each member that needs a check that is not in its body. An untagged subclass gets its wrappers when
// it is first seen, which adopts it.
import { BODILESS, HOLD, INHERITS, SKIPS, type Slot } from "../base/protocol.js";
import { descriptor, lookUp, parentOf } from "../base/values.js";
import { type Tracker, trackerOf } from "../calls/tracker.js";
import { type CheckedClass, UNCHECKED } from "../classes/checked-class.js";
import { classOf, knownClass } from "../classes/registry.js";
import type { Rule } from "../rules/rule.js";
import { wrap } from "./wrap.js";

/** By class, which is much quicker to get from an object than its prototype is. */
const prepared = new WeakMap<object, Tracker>([[UNCHECKED.type, trackerOf(UNCHECKED)]]);

/** The tracker of a class, which has its wrappers by the time that this returns, as its ancestors do. */
export function prepare(checked: CheckedClass): Tracker {
  const known = prepared.get(checked.type);
  if (known?.checked === checked) return known;
  prepare(checked.parent!);
  const tracker = trackerOf(checked);
  prepared.set(checked.type, tracker);
  wrapOwnMembers(tracker);
  wrapInheritedMembers(tracker);
  return tracker;
}

/** The tracker for an object whose constructor is `type`. */
export function trackerFor(self: unknown, type: unknown): Tracker {
  return prepared.get(type as object) ?? prepare(classOf(self));
}

/** Puts `property` on `owner`, with each function replaced by what `wrapperFor` gives for it, if it gives any. */
function install(
  owner: object,
  key: PropertyKey,
  property: PropertyDescriptor,
  wrapperFor: (original: Function, slot: Slot) => Function | undefined,
): void {
  let changed = false;
  for (const slot of ["value", "get", "set"] as const) {
    const original: unknown = property[slot];
    if (key === "constructor" || typeof original !== "function") continue;
    // A class that is kept in a property is not a method.
    if (descriptor(original, "prototype")?.writable === false) continue;
    const wrapper = wrapperFor(original, slot);
    if (wrapper) [property[slot], changed] = [wrapper as never, true];
  }
  if (changed) Reflect.defineProperty(owner, key, property);
}

/** Gives a class's own members the rules that they inherit, and an adopted class's the invariants too. */
function wrapOwnMembers(tracker: Tracker): void {
  const { checked } = tracker;
  const { type, spec, parent, ownRules } = checked;
  const inheritsRules = parent!.rules.some((rule) => rule.spec.member !== undefined);
  if (spec && !inheritsRules && !spec.members) return;
  for (const owner of [type.prototype, type])
    for (const key of Reflect.ownKeys(owner))
      install(owner, key, descriptor(owner, key)!, (original, slot) => {
        const isStatic = owner === type;
        const bits = isStatic ? HOLD : checked.bitsOf(key, slot, spec && [spec]);
        const isBodiless = !!spec && !!(bits & BODILESS);
        const rules = [
          ...(spec && bits & INHERITS ? [] : checked.inheritedRules(key, slot, isStatic)),
          ...(isBodiless ? ownRules.filter((rule) => rule.guards(key, slot, false)) : []),
        ];
        const lacksInvariants = !isStatic && checked.checksSlot(slot) && (!spec || isBodiless);
        if (!lacksInvariants && rules.length === 0) return undefined;
        return wrap(original, { member: String(key), slot, bits: bits & SKIPS, rules, tracker, trackerFor });
      });
}

/** Gives a rewritten class wrappers for the members that it inherits, so that its ancestors stay as they are. */
function wrapInheritedMembers(tracker: Tracker): void {
  const { checked } = tracker;
  const { prototype } = checked.type;
  const listed = checked.ownRules.filter(({ spec }) => spec.inherited);
  const bringsInvariants = checked.invariants && !checked.parent!.invariants;
  if (!bringsInvariants && listed.length === 0) return;
  const above = parentOf(prototype) as Record<PropertyKey, Function>;
  const seen = new Set(Reflect.ownKeys(prototype));

  for (const owner of prototypesFrom(above))
    for (const key of Reflect.ownKeys(owner)) {
      if (seen.has(key)) continue;
      seen.add(key);
      const hasChecks = knownClass(owner)?.spec?.full;
      install(prototype, key, { ...descriptor(owner, key), configurable: true }, (original, slot) => {
        const rules = slot === "get" ? [] : listed.filter(({ spec }) => spec.member === key);
        for (const rule of rules) rule.spec.slot = slot;
        const lacksInvariants = bringsInvariants && !hasChecks && checked.checksSlot(slot);
        if (!lacksInvariants && rules.length === 0) return undefined;
        if (lacksInvariants && typeof key === "string") checked.fromUntagged.add(key);
        const find = slot === "value" ? () => above[key]! : undefined;
        const bits = checked.bitsOf(key, slot) & SKIPS;
        return wrap(original, { member: String(key), slot, bits, rules, tracker, trackerFor, find });
      });
    }
  const notFound = listed.filter(({ spec }) => !spec.slot);
  if (notFound.length > 0) checked.rulesForFields = notFound.concat(checked.rulesForFields ?? []);
}

/** `first` and the prototypes above it, short of the `Object.prototype` of whichever realm. */
function* prototypesFrom(first: object | null): Generator<object> {
  for (let each = first; each && (parentOf(each) || !descriptor(each, "isPrototypeOf")); each = parentOf(each))
    yield each;
}

/** A member in brackets that no prototype had is an abstract one, a function in a field, or a mistake. */
export function wrapInheritedFields(self: object, tracker: Tracker): void {
  const { checked } = tracker;
  const groups = new Map<PropertyKey, Rule[]>();
  for (const rule of checked.rulesForFields!)
    groups.set(rule.spec.member!, [...(groups.get(rule.spec.member!) ?? []), rule]);
  for (const [key, rules] of groups) {
    const property = lookUp(self, key);
    if (typeof property?.value !== "function")
      throw rules[0]!.misuse(`is set on ${String(key)}, but ${checked.name} has no such method`);
    if (descriptor(self, key))
      install(self, key, property, (original) =>
        wrap(original, { member: String(key), bits: 0, rules, tracker, trackerFor }),
      );
  }
}
