// What the user's code sees of the outside: a simulated clock, seeded chance, a time zone, and a silent console.
import nodeCrypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import { CRYPTO_SOURCES, MODULUS, MULTIPLIER, type Source, standInFor } from "../program/chance.js";
import { type Program, START_TIME } from "../program/program.js";
import { type Clock, type ClockUse, installClock } from "./clock.js";
import { DENIED, markOwnErrors } from "./errors.js";

const real = { setImmediate, setTimeout, now: performance.now.bind(performance) };

export const realTime = real.now;
/** Resolves when every promise that can go on by itself has done so. */
export const idle = (): Promise<void> => new Promise((resolve) => real.setImmediate(resolve));
export const realPause = (ms: number): Promise<void> => new Promise((resolve) => real.setTimeout(resolve, ms));

export interface World extends ClockUse {
  clock: Clock;
  /** The random functions that the code has called. */
  chance: Set<Source>;
  /** In some run a promise has needed real time, as for reading a file. No schedule can order that. */
  waitedForReal?: boolean;
  /** Starts a run. Of what the code has done, only `usesDates` and `waitedForReal` are kept. */
  reset(setting: Omit<Program, "steps">): void;
}

export function installWorld(allowIo: boolean): World {
  const home = process.env.TZ;
  let [state, zone]: [number, string | undefined] = [1, undefined];
  const use: ClockUse = { usedClock: false, usedUptime: false, usesDates: false };
  const world: World = Object.assign(use, {
    clock: installClock(use),
    chance: new Set<Source>(),
    reset({ seed, zone: wanted, start = START_TIME }: Omit<Program, "steps">) {
      if (world.usedClock) world.clock.reset();
      world.clock.now = start;
      world.usedClock = world.usedUptime = false;
      if (world.chance.size > 0) world.chance.clear();
      state = seed;
      if (wanted === zone) return;
      zone = wanted;
      if (zone ?? home) process.env.TZ = zone ?? home;
      else delete process.env.TZ;
    },
  });

  Math.random = () => {
    world.chance.add("Math.random");
    return (state = (state * MULTIPLIER) % MODULUS) / MODULUS;
  };
  for (const source of CRYPTO_SOURCES) {
    const { owner, name, text } = standInFor(source, false);
    const standIn = new Function(`return ${text}`)() as Function;
    const noted = (...args: unknown[]): unknown => (world.chance.add(source), standIn(...args));
    Object.assign(owner === "crypto" ? crypto : nodeCrypto, { [name]: noted });
  }
  syncBuiltinESMExports();
  markOwnErrors();

  for (const [name, method] of Object.entries(console))
    if (typeof method === "function" && name !== "Console") Object.assign(console, { [name]: () => {} });
  // The permission model lets signals through.
  if (!allowIo)
    process.kill = () => {
      throw Object.assign(new Error("Sending signals has been restricted"), { code: DENIED });
    };
  return world;
}
