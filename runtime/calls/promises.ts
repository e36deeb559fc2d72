import { hide, ignore, isThenable } from "../base/values.js";

type Handler = ((value: unknown) => unknown) | null | undefined;

/** Told how a promise settled. What it throws takes the place of that. */
export type SettledCheck = (failed: boolean, value: unknown) => void;

/**
 * What an async function returns in place of a thenable, to run `check` when that settles. The language calls its
 * `then` in the same microtask in which it would have called the original's, so the order of microtasks is kept.
 */
export function relay(source: unknown, check: SettledCheck): unknown {
  return {
    // oxlint-disable-next-line unicorn/no-thenable
    then(resolve: (value: unknown) => void, reject: (error: unknown) => void): unknown {
      const settled = (failed: boolean) => (value: unknown) => {
        try {
          if (!failed && isThenable(value)) return resolve(relay(value, check));
          check(failed, value);
          (failed ? reject : resolve)(value);
        } catch (error) {
          reject(error);
        }
      };
      return (source as PromiseLike<unknown>).then(settled(false), settled(true));
    },
  };
}

/**
 * Runs `check` when a promise settles, for a promise made by code that is not rewritten.
 *
 * Handing out a derived promise would change the promise's identity and the order of microtasks, so the caller keeps
 * the original. An error from `check` reaches those who call its `then`. An `await` does not call `then`, so if nobody
 * has, the error becomes an unhandled rejection.
 *
 * Listening marks a promise as handled. If it `isNew`, so that nobody can have listened before us, we see all other
 * listeners, and raise its own rejection again if there are none.
 */
export function checkWhenSettled(promise: Promise<unknown>, isNew: boolean, check: SettledCheck): void {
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
    if (!chained && (broken || (failed && isNew && !awaited)))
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
