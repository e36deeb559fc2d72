// What the user's code sees of the outside: a simulated clock, a seeded `Math.random`, and a silent console.
import { syncBuiltinESMExports } from "node:module";
import FakeTimers from "@sinonjs/fake-timers";
import { MODULUS, MULTIPLIER, START_TIME } from "../program.js";

const real = { setImmediate, setTimeout, now: performance.now.bind(performance) };

export const realTime = real.now;
/** Resolves when every promise that can go on by itself has done so. */
export const idle = (): Promise<void> => new Promise((resolve) => real.setImmediate(resolve));
export const realPause = (ms: number): Promise<void> => new Promise((resolve) => real.setTimeout(resolve, ms));

export interface World {
  clock: FakeTimers.Clock;
  /** Whether the code has read the time or set a timer, and whether it has drawn a random number, since `reset`. */
  usedClock: boolean;
  usedRandom: boolean;
  reset(seed: number): void;
}

/** The code of the errors with which Node's permission model refuses. */
export const DENIED = "ERR_ACCESS_DENIED";

export function installWorld(allowIo: boolean): World {
  const clock = FakeTimers.install({ now: START_TIME, toNotFake: ["nextTick", "queueMicrotask"] });
  syncBuiltinESMExports();
  let [now, state] = [clock.now, 1];
  const world: World = {
    clock,
    usedClock: false,
    usedRandom: false,
    reset(seed) {
      if (world.usedClock) clock.reset();
      world.usedClock = world.usedRandom = false;
      state = seed;
    },
  };
  // Timers, `Date` and `performance` all read this property.
  Object.defineProperty(clock, "now", {
    get() {
      world.usedClock = true;
      return now;
    },
    set(time: number) {
      now = time;
    },
  });
  Math.random = () => {
    world.usedRandom = true;
    return (state = (state * MULTIPLIER) % MODULUS) / MODULUS;
  };

  for (const [name, method] of Object.entries(console))
    if (typeof method === "function" && name !== "Console") Object.assign(console, { [name]: () => {} });
  // The permission model lets signals through.
  if (!allowIo)
    process.kill = () => {
      throw Object.assign(new Error("Sending signals has been restricted"), { code: DENIED });
    };
  return world;
}
