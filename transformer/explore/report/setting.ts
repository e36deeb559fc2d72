// What a program needs around it in order to fail: its random numbers, its time zone and its date.
import { seededRandom, standInFor } from "../program/chance.js";
import { START_TIME } from "../program/program.js";
import type { Subject } from "../subject/model.js";
import { quote } from "../values/kind.js";
import type { Example } from "./report.js";
import { programSource } from "./source.js";

export const START_DATE = `new Date("${new Date(START_TIME).toISOString().replace(".000", "")}")`;

/** How to spell what is not the language's own. */
export interface Platform {
  typed: boolean;
  global(name: "crypto" | "process"): string;
  /** A statement that puts a function in place of a method. */
  replace(owner: string, name: string, text: string): string;
}

/** The statements that seed the random functions which an example depends on. */
export function seeding({ chance, program }: Example, { typed, global, replace }: Platform): string[] {
  const builtIn = (name: string): string => `${global("process")}.getBuiltinModule(${quote(name)})`;
  const standIns = chance.flatMap((source) => (source === "Math.random" ? [] : standInFor(source, typed)));
  return [
    ...(chance.length > 0 ? [replace("Math", "random", seededRandom(program.seed))] : []),
    ...standIns.map(({ owner, name, text }) =>
      replace(owner === "crypto" ? global(owner) : builtIn(owner), name, text),
    ),
    // Otherwise a named import would keep the old function.
    ...(standIns.some(({ owner }) => owner !== "crypto") ? [`${builtIn("node:module")}.syncBuiltinESMExports();`] : []),
  ];
}

/** An example as lines that run as they stand, given the subject's exports, `make`, and this package's functions. */
export function printed(subject: Subject, example: Example): string[] {
  const { zone } = example.program;
  const global = (name: string): string =>
    subject.exports.some(({ local }) => local === name) ? `globalThis.${name}` : name;
  const replace = (owner: string, name: string, text: string): string => `${owner}.${name} = ${text};`;
  const timers = `${global("process")}.getBuiltinModule("node:test").mock.timers`;
  // A date that is fixed does not move with real timers.
  const wait = (ms: number): string => `new Promise((resolve) => (${timers}.tick(${ms}), setTimeout(resolve, ${ms})))`;
  const fixesDate = example.needsDate;
  return [
    ...(zone ? [`${global("process")}.env.TZ = ${quote(zone)};`] : []),
    ...(fixesDate ? [`${timers}.enable({ apis: ["Date"], now: ${START_DATE} });`] : []),
    ...seeding(example, { typed: false, global, replace }),
    ...programSource(subject, example, { typed: false, wait: fixesDate ? wait : undefined }).lines,
  ];
}
