import { hide, ignore } from "../values.js";

type Handler = ((value: unknown) => unknown) | null | undefined;

export const isPromise = (value: unknown): value is Promise<unknown> =>
  // Under Jest, a promise from one of Node's own modules belongs to another realm.
  typeof value === "object" && (value instanceof Promise || {}.toString.call(value) === "[object Promise]");

/**
 * Runs `check` when a promise settles, for a promise made by code that is not rewritten.
 *
 * Handing out a derived promise would change the promise's identity and the order of microtasks, so the caller keeps
 * the original. An error from `check` reaches those who call its `then`. An `await` does not call `then`, so if nobody
 * has, the error becomes an unhandled rejection.
 *
 * Listening marks a promise as handled. When it is `fresh`, all other listeners can be seen, and its own rejection is
 * raised again if there are none.
 */
export function oversee(
  promise: Promise<unknown>,
  fresh: boolean,
  check: (failed: boolean, value: unknown) => void,
): void {
  const { then, constructor } = promise;
  let broken: { error: unknown } | undefined;
  let unhandled: Promise<unknown> | undefined;
  let chained = false;
  let awaited = false;

  const settled = (failed: boolean) => (value: unknown) => {
    try {
      check(failed, value);
    } catch (error) {
      broken = { error };
    }
    if (!chained && (broken || (failed && fresh && !awaited)))
      unhandled = Promise.reject(broken ? broken.error : value);
    else if (!broken) for (const key of ["then", "constructor"]) Reflect.deleteProperty(promise, key);
  };
  then.call(promise, settled(false), settled(true));

  hide(promise, "then", (onValue: Handler, onError: Handler) => {
    chained = true;
    unhandled?.catch(ignore);
    const fail = (error: unknown): unknown => {
      if (broken) ({ error } = broken);
      if (typeof onError !== "function") throw error;
      return onError(error);
    };
    const pass = (value: unknown): unknown =>
      broken ? fail(0) : typeof onValue === "function" ? onValue(value) : value;
    return then.call(promise, pass, fail);
  });
  // `await` reads this property, and nothing else.
  Reflect.defineProperty(promise, "constructor", {
    configurable: true,
    get() {
      awaited = true;
      if (!broken) unhandled?.catch(ignore);
      return constructor;
    },
  });
}
