// `yield*`, `for await` and `await using` suspend a function at places where no code can be inserted.
import { isObject } from "../base/values.js";

interface Suspendable {
  resume(): unknown;
  suspend(): unknown;
}

/** An iterable like `source`, with `call` running during each step and suspended after it. */
export function steppedIterable(call: Suspendable, source: any): unknown {
  if (source == null) return source;
  const iterate = (symbol: symbol): unknown =>
    around(source[symbol], (method) => {
      const iterator: any = method.call(source);
      if (!isObject(iterator as unknown)) return iterator;
      const step = (name: string): unknown =>
        around(iterator[name], (action, args) => {
          call.resume();
          try {
            return action.apply(iterator, args);
          } finally {
            call.suspend();
          }
        });
      return {
        next: step("next"),
        get return() {
          return step("return");
        },
        get throw() {
          return step("throw");
        },
      };
    });
  return {
    get [Symbol.iterator]() {
      return iterate(Symbol.iterator);
    },
    get [Symbol.asyncIterator]() {
      return iterate(Symbol.asyncIterator);
    },
  };
}

/** What is not a function is passed on, since the language treats a missing method in its own way. */
function around(method: unknown, run: (method: Function, args: unknown[]) => unknown): unknown {
  return typeof method === "function" ? (...args: unknown[]) => run(method, args) : method;
}

/** A resource for a `using` declaration, whose disposal resumes or suspends the call. */
export function disposer(call: Suspendable, resume: boolean): object {
  const key = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");
  return { [key]: () => (resume ? call.resume() : call.suspend()) };
}
