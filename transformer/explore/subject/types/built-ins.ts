import type { Shape } from "../model.js";
import { START_TIME } from "../../program.js";
import { ANY, NUMBER, callback, choice } from "../shapes.js";

const DAY = 86_400_000;
const DATES = [0, 1, -1, 2, 7, 17, 45, -30, 365].map(
  (days) => `new Date("${new Date(START_TIME + days * DAY).toISOString().slice(0, 10)}")`,
);
const BYTES = ["[]", "[1]", "[0, 1]", "[2, 1, 3]", "[3, 0, 2, 255, 1]", "[1, 2, 3, 4, 5, 6, 7, 8, 9]"];

const SAMPLES: Record<string, string[]> = {
  Date: DATES,
  RegExp: ["/a/", "/^b/", "/./"],
  URL: ['new URL("https://example.com/")', 'new URL("https://example.com/a?b=1")'],
  URLSearchParams: ["new URLSearchParams()", 'new URLSearchParams("a=1&b=2")'],
  ArrayBuffer: ["new ArrayBuffer(0)", "new ArrayBuffer(8)"],
  Buffer: BYTES.map((bytes) => `Buffer.from(${bytes})`),
  AbortSignal: ["new AbortController().signal", "AbortSignal.abort()"],
  WeakMap: ["new WeakMap()"],
  WeakSet: ["new WeakSet()"],
};

/** Whether a declaration file is the language's or Node's. */
export const isBuiltIn = (file: string): boolean => /\/lib(\.[\w.]+)?\.d\.ts$|\/@types\/node\//.test(file);

/** The shape of a type that the platform declares. `argument` gives the shape of one of its type arguments. */
export function builtInShape(name: string, argument: (index: number) => Shape): Shape | undefined {
  if (/^((Readonly|Concat)?Array|ArrayLike|Iterable)$/.test(name))
    return { kind: "list", form: "array", item: argument(0) };
  if (/^(Readonly)?Set$/.test(name)) return { kind: "list", form: "set", item: argument(0) };
  if (/^(Readonly)?Map$/.test(name)) return { kind: "map", key: argument(0), item: argument(1) };
  if (/^Promise(Like)?$/.test(name)) return { kind: "promise", item: argument(0) };
  if (/^Async(Iterable|(Iterable)?Iterator|Generator)$/.test(name))
    return { kind: "list", form: "async generator", item: argument(0) };
  if (/^((Iterable)?Iterator|Generator)$/.test(name)) return { kind: "list", form: "generator", item: argument(0) };
  if (/^(Uint|Int|Float)\d+(Clamped)?Array$/.test(name))
    return { ...choice(...BYTES.map((bytes) => `new ${name}(${bytes})`)), name };
  if (/^(Type|Range|Syntax)?Error$/.test(name)) return { ...choice(`new ${name}("a")`), name };
  if (name === "Function") return callback();
  if (name === "Object") return ANY;
  if (name === "Number") return NUMBER;
  return Object.hasOwn(SAMPLES, name) ? { ...choice(...SAMPLES[name]!), name } : undefined;
}

export const isPlatformName = (name: string): boolean => Object.hasOwn(SAMPLES, name);
