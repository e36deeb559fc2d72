// Looks inside a value without running any of the user's code: no getter, iterator or `toString` is called.
import { descriptor, isErrorObject, isObject, lookUp, orUndefined, parentOf } from "../base/values.js";
import { isVueInUse, targetOf } from "../base/vue.js";

/** Stands for the value of an accessor property. */
export const ACCESSOR: unique symbol = Symbol();

/** Readers of the `#private` fields that a rewritten class declares, by prototype. */
export const privateReaders = new WeakMap<object, (self: object) => Record<string, unknown>>();

export interface Contents {
  name: string;
  kind: "list" | "map" | "set" | "object";
  /** The number of items, which can be more than were read. */
  size: number;
  /** A list's by index, a map's by key, and a set's by themselves. */
  items: Map<unknown, unknown>;
  fields: Map<PropertyKey, unknown>;
  /** The whole of a value such as a date. */
  text: string | undefined;
}

const builtIn = (type: { prototype: object }, key: string, value: object): any =>
  orUndefined(() => lookUp(type.prototype, key)!.get!.call(value));

const read = (property: PropertyDescriptor | undefined): unknown =>
  property && "get" in property ? ACCESSOR : property?.value;

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

export function errorText(error: Error): string {
  return textOf(read(lookUp(error, "message"))) || textOf(orUndefined(() => builtIn(DOMException, "message", error)));
}

/** Reads up to `limit` items, and just over twice as many fields. It gives `undefined` for a revoked proxy. */
export function contents(object: object, limit: number): Contents | undefined {
  const value = isVueInUse() ? targetOf(object) : object;
  return orUndefined(() => {
    const prototype = parentOf(value);
    const type = read(lookUp(prototype, "constructor"));
    const name = isObject(type) ? textOf(read(descriptor(type, "name"))) : "";
    const found: Contents = { name, kind: "object", size: 0, items: new Map(), fields: new Map(), text: undefined };
    if (typeof value === "function") found.text = `[function ${textOf(read(descriptor(value, "name")))}]`;
    else if (prototype && parentOf(prototype)) readSpecial(value, found, limit);
    if (found.text !== undefined) return found;

    // Listing a long array's keys would make a string for each index.
    const isList = found.kind === "list";
    for (const key of isList && found.size > 1000 ? [] : Reflect.ownKeys(value)) {
      if (found.fields.size > limit * 2) break;
      if (!isList || !/^(\d+|length)$/.test(String(key))) found.fields.set(key, read(descriptor(value, key)));
    }
    for (const [key, field] of Object.entries(privateFields(value))) found.fields.set(key, field);
    return found;
  });
}

/** The `#private` fields and `accessor`s that an object's rewritten classes declare. */
export function privateFields(object: object): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (let owner = parentOf(object); owner; owner = parentOf(owner)) {
    const own = orUndefined(() => privateReaders.get(owner!)?.(object));
    for (const key in own) fields[Object.hasOwn(fields, key) ? `${key} (inherited)` : key] = own[key];
  }
  return fields;
}

function readSpecial(value: object, found: Contents, limit: number): void {
  const { items } = found;
  // A failed test of a value's kind throws, which is slow, so each is tried only where the prototypes suggest it.
  const tag = read(lookUp(value, Symbol.toStringTag));
  const collection = tag === "Map" ? Map : tag === "Set" ? Set : undefined;
  const length = Array.isArray(value)
    ? read(descriptor(value, "length"))
    : ArrayBuffer.isView(value) && builtIn(Uint8Array, "length", value);
  const size: number | undefined = collection && builtIn(collection, "size", value);

  if (typeof length === "number") {
    [found.kind, found.size] = ["list", length];
    for (let index = 0; index < Math.min(length, limit); index++) items.set(index, read(descriptor(value, index)));
  } else if (size !== undefined) {
    [found.kind, found.size] = [collection === Map ? "map" : "set", size];
    for (const [key, item] of (collection as MapConstructor).prototype.entries.call(value))
      if (items.size < limit) items.set(key, item);
      else break;
  } else if (isErrorObject(value)) found.text = `${found.name}: ${errorText(value)}`;
  else if (lookUp(value, "getTime")) found.text = orUndefined(() => Date.prototype.toISOString.call(value));
  else if (lookUp(value, "source")?.get) found.text = builtIn(RegExp, "source", value)?.replace(/^|$/g, "/");
}
