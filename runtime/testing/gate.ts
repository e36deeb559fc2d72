// The calls of one async function, each held until it is answered. `explore` and `manual` both use it, so that a printed
// program takes the very microtasks that the search took.

/** To `run` a call does its work, and still keeps the answer back. */
export type Answer = "resolve" | "reject" | "run";

interface Held {
  work(): Promise<unknown>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

export class Gate {
  /** The calls that have no answer yet, by their number from 1. */
  readonly held = new Map<number, Held>();
  /** Answers that came before their call. Mended code may make a call later than it did, or never. */
  private readonly early = new Map<number, [Answer, unknown]>();
  private calls = 0;

  /** What is handed to the code under test. */
  readonly entrance: (...args: unknown[]) => Promise<unknown>;

  constructor(work?: Function) {
    const enter = (self: unknown, args: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        const nth = ++this.calls;
        let result: Promise<unknown> | undefined;
        const run = async (): Promise<unknown> => work && Reflect.apply(work, self, args);
        this.held.set(nth, { work: () => (result ??= run()), resolve, reject });
        const early = this.early.get(nth);
        if (early) this.answer(nth, ...early);
      });
    this.entrance = function (this: unknown, ...args) {
      return enter(this, args);
    };
  }

  answer(nth: number, how: Answer, error?: unknown): void {
    const call = this.held.get(nth);
    if (!call) this.early.set(nth, [how, error]);
    else if (how === "run") call.work().catch(() => {});
    else {
      this.held.delete(nth);
      if (how === "resolve") call.resolve(call.work());
      else call.reject(error ?? new Error("The call failed"));
    }
  }
}

/** Puts a gate before a method of one object. It gives `undefined` if there is no such method, or it cannot be replaced. */
export function gateMethod(object: object, name: PropertyKey): Gate | undefined {
  const method: unknown = Reflect.get(object, name);
  if (typeof method !== "function") return undefined;
  const gate = new Gate(method);
  const property = { value: gate.entrance, writable: true, configurable: true };
  return Reflect.defineProperty(object, name, property) ? gate : undefined;
}

export const isAsyncFunction = (value: unknown): boolean =>
  typeof value === "function" && Reflect.get(value, Symbol.toStringTag) === "AsyncFunction";
