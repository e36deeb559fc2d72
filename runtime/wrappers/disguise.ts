import { descriptor } from "../base/values.js";

/** What reflect-metadata adds to `Reflect`. */
interface Metadata {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
}

/** A function that runs `wrapper`, and that has the name, length, kind, properties and metadata of `original`. */
export function disguise(wrapper: Function, original: Function): Function {
  const keys = Reflect.ownKeys(original);
  let disguised = wrapper;
  if (!(Symbol.toStringTag in original) && keys.every((key) => key === "length" || key === "name")) {
    for (const key of keys) Reflect.defineProperty(wrapper, key, descriptor(original, key)!);
  } else {
    // A proxy matches any function in every way, but costs more than the checks do. Its trap drops its first argument
    // and calls `wrapper.apply`. Being made of built-ins, it puts no line of ours in a stack trace.
    const { apply, call } = Function.prototype;
    disguised = new Proxy(original, { apply: call.bind(apply.bind(wrapper)) });
  }

  // Nest's decorators, such as `@Get()`, keep their settings under the method's identity.
  const { getOwnMetadataKeys, getOwnMetadata, defineMetadata } = Reflect as Metadata;
  for (const key of getOwnMetadataKeys?.(original) ?? [])
    defineMetadata!(key, getOwnMetadata!(key, original), disguised);
  return disguised;
}
