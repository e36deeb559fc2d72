// The bits that a member gets from its name or from its tag.
import { CLOSES, EXEMPT, HOLD, SKIP_EXIT, type Slot } from "./protocol.js";

export const DISPOSES: number = HOLD | EXEMPT | CLOSES;

/** A name alone keeps a member from being checked if it is internal, or if it prints or disposes the object. */
export function bitsOfName(key: PropertyKey): number {
  if (typeof key !== "symbol") return /^(_|(toString|toJSON|valueOf)$)/.test(key as string) ? HOLD : 0;
  const { description = "" } = key;
  if (/^(Symbol|nodejs)\.(dispose|asyncDispose)$/.test(description)) return DISPOSES;
  return /^(Symbol\.toPrimitive|nodejs\.util\.inspect\.custom)$/.test(description) ? HOLD : 0;
}

/** How a call names its member to the runtime. A getter and its setter are exempt apart. */
export const nameOfCall = (name: string, slot: Slot = "value"): string => (slot === "get" ? `get ${name}` : name);

/** `sides` are the checks that an `@unvalidated` turns off. */
export const bitsOfTag = (sides: number): number => sides | EXEMPT | (sides === SKIP_EXIT ? CLOSES : 0);
