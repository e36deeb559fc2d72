import type { Class, Spec } from "../base/protocol.js";
import { descriptor, isObject, parentOf } from "../base/values.js";
import { privateReaders } from "../report/contents.js";
import type { Rule } from "../rules/rule.js";
import { CheckedClass, UNCHECKED } from "./checked-class.js";

/** By prototype, and by spec. Nothing is stored on the user's class, so its own keys stay as they are. */
const classes = new WeakMap<object, CheckedClass>();

/** By prototype: what registers a class that has had to wait, since a module that its tags name was still loading. */
const deferred = new WeakMap<object, () => void>();

export const isDeferred = (prototype: object | null): boolean =>
  !!prototype && (deferred.has(prototype) || isDeferred(parentOf(prototype)));

export function defer(prototype: object, link: () => void): void {
  deferred.set(prototype, link);
}

export function register(type: Class, spec: Spec, rules: Rule[]): CheckedClass {
  const { prototype } = type;
  const parent = classAt(parentOf(prototype));
  const checked = new CheckedClass(type, spec.name || parent.name || "(anonymous)", parent, spec, rules);
  classes.set(prototype, checked).set(spec, checked);
  if (spec.privates) privateReaders.set(prototype, spec.privates);
  return checked;
}

/** The class with this prototype. An untagged subclass of a rewritten class gets its record when it is first seen. */
export function classAt(prototype: unknown): CheckedClass {
  if (!isObject(prototype)) return UNCHECKED;
  const link = deferred.get(prototype);
  if (link && deferred.delete(prototype)) link();
  const known = classes.get(prototype);
  if (known) return known;
  const parent = classAt(parentOf(prototype));
  const type: Class | undefined = parent === UNCHECKED ? undefined : descriptor(prototype, "constructor")?.value;
  if (typeof type !== "function" || type.prototype !== prototype) return parent;
  const name: unknown = descriptor(type, "name")?.value;
  const checked = new CheckedClass(type, (typeof name === "string" && name) || parent.name, parent);
  classes.set(prototype, checked);
  return checked;
}

export function classOf(self: unknown): CheckedClass {
  return isObject(self) ? classAt(parentOf(self)) : UNCHECKED;
}

/** The class that has this very prototype or spec, if one is known. */
export function knownClass(prototypeOrSpec: object): CheckedClass | undefined {
  return classes.get(prototypeOrSpec);
}
