export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as PromiseLike<unknown>).then === "function";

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

/** The result of `read`, or `undefined` if it throws. */
export function attempt<T>(read: () => T): T | undefined {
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
