export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as PromiseLike<unknown>).then === "function";

// This is split in two so that V8 always inlines the first half, which is all that runs for a primitive.
export const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof value === "object" && isPromiseObject(value);

// Under Jest, a promise from one of Node's own modules belongs to another realm.
const isPromiseObject = (value: unknown): boolean =>
  value instanceof Promise || {}.toString.call(value) === "[object Promise]";

export const parentOf: (object: object) => object | null = Object.getPrototypeOf;

export const descriptor: (object: object, key: PropertyKey) => PropertyDescriptor | undefined =
  Object.getOwnPropertyDescriptor;

/** The nearest definition of a property, found without running a getter. */
export function lookUp(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  return object ? (descriptor(object, key) ?? lookUp(parentOf(object), key)) : undefined;
}

/** Sets a property that is not enumerable. */
export function hide(object: object, key: PropertyKey, value: unknown): void {
  Reflect.defineProperty(object, key, { value, writable: true, configurable: true });
}

/** An `Error` of this realm or of another. Telling runs none of the user's code. */
export function isErrorObject(value: unknown): value is Error {
  const isForeignError = (): boolean =>
    !lookUp(value as object, Symbol.toStringTag) && {}.toString.call(value) === "[object Error]";
  return isObject(value) && !!orUndefined(() => value instanceof Error || isForeignError());
}

/** The result of `read`, or `undefined` if it throws. */
export function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Runs `action` once the synchronous code now running has ended. Fake timers cannot hold it back. */
export async function afterThisRun(action: () => void): Promise<void> {
  // oxlint-disable-next-line unicorn/no-unnecessary-await
  await 0;
  action();
}

export const ignore = (): undefined => undefined;
