import type ts from "typescript";
import type { Shape } from "../../model.js";
import { START_TIME, code } from "../../../program/program.js";
import { BOOLEAN, NUMBER, STRING, callback } from "../../shapes.js";
import { sourceFileOf } from "../../source/module.js";
import { fileOf } from "../checker.js";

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

/** Packages have types of their own by these names, so they count only where the platform declares them. */
const MORE_SAMPLES: Record<string, string[]> = {
  AbortController: ["new AbortController()"],
  Blob: ["new Blob([])", 'new Blob(["a"])'],
  DataView: ["new DataView(new ArrayBuffer(0))", "new DataView(new ArrayBuffer(8))"],
  Headers: ["new Headers()", 'new Headers({ a: "1" })'],
  EventTarget: ["new EventTarget()"],
  // A sample can import nothing. `Object()` lets it compile where Node's types are older than `getBuiltinModule`.
  EventEmitter: ['new (Object(process).getBuiltinModule("events").EventEmitter)()'],
  Readable: ["[]", '["a"]', '["a", "b"]'].map(
    (chunks) => `Object(process).getBuiltinModule("stream").Readable.from(${chunks})`,
  ),
};

/** Whether the language or Node declares a symbol. Another runtime's types may declare a class such as `URL` again. */
export function isPlatformType(symbol: ts.Symbol): boolean {
  const file = fileOf(symbol);
  const isDeclaredByPlatform = /\/(@?typescript[^/]*\/.*lib(\.[\w.]+)?\.d\.ts$|@types\/node\/)|^bundled:/.test(file);
  return isDeclaredByPlatform || (isPlatformName(symbol.name) && !sourceFileOf(file));
}

const samples = (name: string, texts: string[]): Shape => ({
  kind: "choice",
  values: texts.map((text) => code(text)),
  builtIn: true,
  name,
});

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
    return samples(
      name,
      BYTES.map((bytes) => `new ${name}(${bytes})`),
    );
  if (/^(Type|Range|Syntax)?Error$/.test(name)) return samples(name, [`new ${name}("a")`]);
  if (name === "Function") return callback();
  if (name === "Number" || name === "Object") return NUMBER;
  if (name === "String" || name === "Boolean") return name === "String" ? STRING : BOOLEAN;
  if (Object.hasOwn(MORE_SAMPLES, name)) return samples(name, MORE_SAMPLES[name]!);
  return isPlatformName(name) ? samples(name, SAMPLES[name]!) : undefined;
}

export const isPlatformName = (name: string): boolean => Object.hasOwn(SAMPLES, name);
