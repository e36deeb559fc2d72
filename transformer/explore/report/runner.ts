// How a test is spelt for the project's test runner.
import fs from "node:fs";
import path from "node:path";
import { readJson } from "../../files/json.js";
import { START_DATE } from "./setting.js";

export interface TestRunner {
  name: "vitest" | "jest" | "node:test";
  /** Where `test` and the rest come from. Jest has them as globals. */
  from: string | undefined;
  /** The object that has the mocks. */
  mocks: string;
  fakeTimers: string;
  realTimers: string;
  /** The method that moves the fake clock on at once. */
  tick: string;
}

/** The runner that the nearest package.json names, or else that of its workspace. */
export function runnerFor(file: string, typed: boolean): TestRunner {
  for (const { dependencies, devDependencies, scripts, type } of manifestsOf(file)) {
    const lists = (name: string): boolean => name in { ...Object(dependencies), ...Object(devDependencies) };
    const runs = /\b(vitest|jest)\b|\bnode\b.* --test\b/.exec(`${Object(scripts).test}`);
    const name = runs ? runs[1] : ["vitest", "jest"].find(lists);
    if (name === "vitest") return likeJest("vitest", "vitest", "vi");
    const hasGlobals = type !== "module" && (!typed || lists("@types/jest"));
    if (name === "jest") return likeJest("jest", hasGlobals ? undefined : "@jest/globals", "jest");
    if (runs) break;
  }
  return {
    name: "node:test",
    from: "node:test",
    mocks: "mock",
    fakeTimers: `mock.timers.enable({ apis: ["setTimeout", "setInterval", "Date"], now: ${START_DATE} });`,
    realTimers: "mock.timers.reset();",
    tick: "mock.timers.tick",
  };
}

/** The package.json of a file, and those of the workspaces around it. */
function manifestsOf(file: string): Record<string, unknown>[] {
  const found: Record<string, unknown>[] = [];
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (!fs.existsSync(path.join(folder, "package.json"))) continue;
    const manifest = readJson(path.join(folder, "package.json"));
    if (found.length === 0 || manifest.workspaces || fs.existsSync(path.join(folder, "pnpm-workspace.yaml")))
      found.push(manifest);
  }
  return found;
}

function likeJest(name: TestRunner["name"], from: string | undefined, mocks: string): TestRunner {
  return {
    name,
    from,
    mocks,
    // Only Jest would also fake these, and promises could then wait for ever.
    fakeTimers: `${mocks}.useFakeTimers({ now: ${START_DATE}${name === "jest" ? ', doNotFake: ["nextTick", "queueMicrotask"]' : ""} });`,
    realTimers: `${mocks}.useRealTimers();`,
    tick: `${mocks}.advanceTimersByTime`,
  };
}
