// How a test is spelt for the project's test runner.
import path from "node:path";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { START_TIME } from "../program.js";

export interface TestRunner {
  name: "vitest" | "jest" | "node:test";
  /** Where `test` and the rest come from. Jest has them as globals. */
  from: string | undefined;
  /** The object that has the mocks. */
  mocks: string;
  fakeTimers: string;
  realTimers: string;
  /** A promise for the passing of some time on the fake clock. */
  advance(ms: number): string;
}

const NOW = `new Date("${new Date(START_TIME).toISOString().replace(".000", "")}")`;

/** The runner that the nearest package.json to name one names. */
export function runnerFor(file: string, typed: boolean): TestRunner {
  for (let manifest = findUp(path.dirname(file), "package.json"); manifest; manifest = above(manifest)) {
    const { dependencies, devDependencies } = readJson(manifest);
    const has = (name: string): boolean =>
      [dependencies, devDependencies].some((list) => !!list && name in Object(list));
    if (has("vitest")) return likeJest("vitest", "vitest", "vi");
    if (has("jest")) {
      const hasGlobals = readJson(manifest).type !== "module" && (!typed || has("@types/jest"));
      return likeJest("jest", hasGlobals ? undefined : "@jest/globals", "jest");
    }
  }
  return {
    name: "node:test",
    from: "node:test",
    mocks: "mock",
    fakeTimers: `mock.timers.enable({ apis: ["setTimeout", "setInterval", "Date"], now: ${NOW} });`,
    realTimers: "mock.timers.reset();",
    advance: (ms) => `advance(${ms})`,
  };
}

function above(manifest: string): string | undefined {
  const folder = path.dirname(manifest);
  return folder === path.dirname(folder) ? undefined : findUp(path.dirname(folder), "package.json");
}

function likeJest(name: TestRunner["name"], from: string | undefined, mocks: string): TestRunner {
  return {
    name,
    from,
    mocks,
    fakeTimers: `${mocks}.useFakeTimers({ now: ${NOW} });`,
    realTimers: `${mocks}.useRealTimers();`,
    advance: (ms) => `${mocks}.advanceTimersByTimeAsync(${ms})`,
  };
}
