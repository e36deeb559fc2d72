// The steps of a schedule: start a call, answer what it waits for, and pause.
import { ViolationError } from "../index.js";
import { type Answer, Gate, gateMethod } from "./gate.js";
import { current } from "./stage.js";

/** Any value. It is spelt out so that the functions inside one need no types for their parameters. */
type Loose = {} | null | undefined | void | Work | Promise<Loose> | Loose[] | { [key: string]: Loose };
type Work = (this: any, ...args: any[]) => Loose;

/** An async function whose calls wait until the test answers them. */
export interface Manual {
  (...args: any[]): Promise<any>;
  /** A call, counted from 1. It may be answered before it is made. */
  nth(number: number): ManualCall;
}

/** Each method acts at once. To await it is to `pause()`. */
export interface ManualCall {
  /** Does the work, and answers with its result. */
  resolve(): PromiseLike<void>;
  /** Fails, and does no work. */
  reject(error?: unknown): PromiseLike<void>;
  /** Does the work, and keeps the answer back until `resolve`. */
  run(): PromiseLike<void>;
}

/** Keeps an error for `race`, which would otherwise take it for a refusal by the code under test. */
function misuse(error: Error): Error {
  current.stage.misuses.push(error);
  return error;
}

/** Makes an async function whose calls wait for the test. `work` gives their answers. */
export function manual(work?: Work): Manual;
/** Does that to a method of an object, in place. */
export function manual(object: object, method: string): Manual;
export function manual(given?: object, method?: string): Manual {
  const gate = method === undefined ? new Gate(given as Work | undefined) : gateMethod(given!, method);
  if (!gate)
    throw misuse(new TypeError(`validated-by: manual() cannot replace ${method}, which is no method or is frozen.`));
  current.stage.gates.push(gate);
  const nth = (number: number): ManualCall => {
    if (!Number.isInteger(number) || number < 1)
      throw misuse(new RangeError(`validated-by: nth() counts calls from 1, and was given ${number}.`));
    const answer = (how: Answer, error?: unknown): PromiseLike<void> => {
      const { stage } = current;
      // What the answer lets go on comes before the `await` calls `then`.
      void Promise.resolve().then(() => (stage.phase = "pause"));
      gate.answer(number, how, error);
      let paused: Promise<void> | undefined;
      // oxlint-disable-next-line unicorn/no-thenable
      return { then: (...handlers) => (paused ??= pause()).then(...handlers) };
    };
    return { resolve: () => answer("resolve"), reject: (error) => answer("reject", error), run: () => answer("run") };
  };
  return Object.assign(gate.entrance, { nth });
}

/** A call under way. It has its `value` once it has resolved. */
export type Started<Value> = Promise<Value> & { value: Value };

/** Lets a call go on by itself. It may fail, but if it breaks a contract, the next pause throws that violation. */
export function start<Value>(call: Value | (() => Value)): Started<Awaited<Value>> {
  const { stage } = current;
  const { phase } = stage;
  let promise: Started<Awaited<Value>>;
  try {
    stage.phase = "start";
    promise = Promise.resolve(typeof call === "function" ? (call as () => Value)() : call) as typeof promise;
  } catch (error) {
    stage.refusals.add(error);
    throw error;
  } finally {
    stage.phase = phase;
  }
  stage.started++;
  // The call's own promise may be shared with other callers, so the value is kept on another.
  const started = promise.then(
    (value) => {
      stage.started--;
      return (started.value = value);
    },
    (error: unknown) => {
      stage.started--;
      stage.refusals.add(error);
      if (error instanceof ViolationError) stage.violations.push(error);
      throw error;
    },
  ) as typeof promise;
  started.catch(() => {});
  return started;
}

const realTimeout = setTimeout;

/** A turn of the event loop. No library of fake timers replaces a channel. */
function turn(): Promise<unknown> {
  if (typeof MessageChannel === "undefined") return new Promise((resolve) => realTimeout(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => resolve(port1.close()));
    port1.start();
    port2.postMessage(0);
  });
}

/** Waits until all that can go on by itself has done so. `time` is milliseconds to wait first, or a promise. */
export async function pause(time?: number | PromiseLike<unknown>): Promise<void> {
  const { stage } = current;
  stage.phase = "pause";
  try {
    if (time !== undefined) await (typeof time === "number" ? new Promise((done) => setTimeout(done, time)) : time);
    await turn();
  } finally {
    stage.phase = "test";
  }
  if (stage.violations.length > 0) throw stage.violations.splice(0)[0];
}
