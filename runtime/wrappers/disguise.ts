import { descriptor } from "../base/values.js";

/** What reflect-metadata adds to `Reflect`. */
interface Metadata {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
}

const USUAL_KEYS: PropertyKey[] = ["length", "name", "prototype", "arguments", "caller"];

/**
 * A function that runs `wrapper`, and has the name, length, kind, properties and metadata of `original`. With it comes
 * the outermost function of ours that a call to it puts on the stack.
 */
export function disguise(wrapper: Function, original: Function): [disguised: Function, top: Function] {
  // A method that was written as a `function` may also be meant for `new`.
  function constructible(this: unknown, ...args: unknown[]): unknown {
    if (!new.target) return wrapper.apply(this, args);
    return Reflect.construct(original, args, new.target === constructible ? original : new.target);
  }
  const keys = Reflect.ownKeys(original);
  const isUsual = !(Symbol.toStringTag in original) && keys.every((key) => USUAL_KEYS.includes(key));
  const top = isUsual && keys.includes("prototype") ? constructible : wrapper;
  for (const key of isUsual ? keys : []) Reflect.defineProperty(top, key, descriptor(original, key)!);

  // A proxy matches any function in every way, but costs more than the checks do. Its trap drops its first argument and
  // calls `wrapper.apply`. Being made of built-ins, it puts no line in a stack trace.
  const { apply, call } = Function.prototype;
  const disguised = isUsual ? top : new Proxy(original, { apply: call.bind(apply.bind(wrapper)) });

  // Nest's decorators, such as `@Get()`, keep their settings under the method's identity.
  const { getOwnMetadataKeys, getOwnMetadata, defineMetadata } = Reflect as Metadata;
  for (const key of getOwnMetadataKeys?.(original) ?? [])
    defineMetadata!(key, getOwnMetadata!(key, original), disguised);
  return [disguised, top];
}
