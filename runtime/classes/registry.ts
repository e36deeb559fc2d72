import { privateReaders } from "../report/contents.js";
import type { Class, Site } from "../site.js";
import { descriptor, isObject, parentOf } from "../values.js";
import { Chain, EMPTY } from "./chain.js";
import { guardInheritedMembers, guardOwnMembers } from "./wrappers.js";

/** By prototype. Nothing is stored on a class, so its own keys stay as they are. */
const chains = new WeakMap<object, Chain>();
/** The same by class, which is much quicker to get from an object than its prototype is. */
const byClass = new WeakMap<object, Chain>();

function keep(type: Class, chain: Chain): Chain {
  chains.set(type.prototype, chain);
  byClass.set(type, chain);
  return chain;
}

export function register(type: Class, site: Site): Chain {
  const { prototype } = type;
  const above = parentOf(prototype);
  const parent = chainAt(above);
  const chain = keep(type, new Chain(type, site.spec.name || parent.name || "(anonymous)", parent, site));
  if (site.spec.privates) privateReaders.set(prototype, site.spec.privates);
  site.foreignParent = !parent.sites.some(({ spec }) => spec.full);
  guardOwnMembers(type, chain);
  guardInheritedMembers(type, chain);
  return chain;
}

/** The chain of the class with this prototype. A subclass of a rewritten class is adopted when it is first seen. */
export function chainAt(prototype: unknown): Chain {
  if (!isObject(prototype)) return EMPTY;
  const known = chains.get(prototype);
  if (known) return known;
  const parent = chainAt(parentOf(prototype));
  const type: Class | undefined = parent === EMPTY ? undefined : descriptor(prototype, "constructor")?.value;
  if (typeof type !== "function" || type.prototype !== prototype) return parent;
  const name: unknown = descriptor(type, "name")?.value;
  const chain = keep(type, new Chain(type, (typeof name === "string" && name) || parent.name, parent));
  guardOwnMembers(type, chain);
  return chain;
}

export function chainOf(self: unknown): Chain {
  return isObject(self) ? chainAt(parentOf(self)) : EMPTY;
}

/** The chain of an object whose constructor is `type`. */
export function chainFor(self: unknown, type: unknown): Chain {
  return byClass.get(type as object) ?? chainOf(self);
}

/** The chain that has this very prototype, if there is one. */
export function knownChain(prototype: object): Chain | undefined {
  return chains.get(prototype);
}
