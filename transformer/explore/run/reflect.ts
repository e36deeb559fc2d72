import { EventEmitter } from "node:events";
import type { Inherited } from "../subject/model.js";

/** What these give a class is no part of its contract. */
const PLATFORM: object[] = [Object.prototype, EventEmitter.prototype, EventTarget.prototype];

/** The constructors and public methods of a class's ancestors, nearest first, each with its source. */
export function inheritedBy(type: unknown): Inherited[] {
  const found: Inherited[] = [];
  const first = typeof type === "function" ? Object.getPrototypeOf(type.prototype) : null;
  for (let owner = first; owner && !PLATFORM.includes(owner); owner = Object.getPrototypeOf(owner))
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (typeof value === "function" && !name.startsWith("_")) found.push({ name, source: `${value}` });
  // A prototype that was replaced as a whole has lost its `constructor`.
  return first && !PLATFORM.includes(first)
    ? [{ name: "constructor", source: `${Object.getPrototypeOf(type)}` }, ...found]
    : [];
}
