// What was thrown, and by whom.
import { inspect } from "node:util";
import type { Thrown } from "../program/trace.js";

/** The code of the errors with which Node's permission model refuses. */
export const DENIED = "ERR_ACCESS_DENIED";

const madeByCode = new WeakSet<object>();

/** The engine makes its errors without calling the global constructors, so these can mark all the others. */
export function markOwnErrors(): void {
  for (const Real of [TypeError, ReferenceError]) {
    const make = (args: unknown[], type: Function): object => {
      const error = Reflect.construct(Real, args, type) as object;
      return (madeByCode.add(error), error);
    };
    const Marking: Function = new Proxy(Real, {
      construct: (_, args, type) => make(args, type === Marking ? Real : type),
      apply: (_, __, args) => make(args, Real),
    });
    Real.prototype.constructor = Marking;
    Object.assign(globalThis, { [Real.name]: Marking });
  }
}

export function describeThrown(error: unknown): Thrown {
  try {
    const by = isDenial(error) ? "guard" : isFromEngine(error) ? "engine" : "code";
    const text = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error, { depth: 0 });
    return {
      text: text.split("\n", 1)[0]!.slice(0, 200).replace(/\.$/, ""),
      by,
      isTypeError: error instanceof TypeError,
    };
  } catch {
    // It is the user's value, and may have a getter that throws.
    return { text: "a value that cannot be read", by: "code", isTypeError: false };
  }
}

function isFromEngine(error: unknown): boolean {
  // Node's own functions refuse their input with errors that have a `code`.
  if (error instanceof TypeError || error instanceof ReferenceError)
    return !madeByCode.has(error) && !("code" in error);
  return error instanceof RangeError && error.message === "Maximum call stack size exceeded";
}

function isDenial(error: unknown, depth = 0): boolean {
  if (!(error instanceof Error) || depth > 3) return false;
  const { code } = error as NodeJS.ErrnoException;
  return code === DENIED || code === "ERR_DLOPEN_DISABLED" || isDenial(error.cause, depth + 1);
}
