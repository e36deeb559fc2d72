import { printable } from "../../diagnostics/diagnostic.js";
import type { Manual, Result, Value } from "../program/program.js";
import type { Contracts } from "./contracts.js";

/** All that is done with one kind of value once it is drawn. For the values inside it, each function is given `inner`. */
export interface Kind<Own extends Value> {
  /** Plainer values of the same type, the boldest first. */
  simpler(value: Own, inner: (part: Value) => Iterable<Value>): Iterable<Value>;
  /** It falls with every simplification, so that shrinking ends. */
  weigh(value: Own, inner: (part: Value) => number): number;
  build(value: Own, scope: Scope, inner: (part: Value, scope: Scope) => unknown): unknown;
  print(value: Own, names: Names, inner: (part: Value) => string): string;
}

/** What it takes to build the values of a run. */
export interface Scope {
  /** It throws if the result is not there. */
  result(result: Result): unknown;
  contracts(): Contracts;
  /** The next number for a counter. */
  count(): number;
  /** Each gives the same for the same id. */
  manual(value: Manual, work: Function): Function;
  signal(id: number): AbortSignal;
  /** Notes that a method of a stub was called. */
  called(method: string, doubtful: boolean): void;
  /** Notes that a stub was used as a lock would be. */
  locked(): void;
}

/** What it takes to print the values of a program. */
export interface Names {
  /** The text is for TypeScript. */
  typed: boolean;
  result(result: Result): string;
  /** An object that is held to some of the subject's contracts. */
  stub(contracts: number[], members: string): string;
  /** The local name of one of the subject's exports. */
  exported(index: number): string;
  /** One of the language's globals, which an export may hide. */
  global(name: string): string;
  /** The variable that counters count in. */
  counter(): string;
  /** The variable for something that later steps control. With a `text`, it is declared unless it has been. */
  control(id: number, name?: string, text?: string): string;
  /** A function of `validated-by/testing`. */
  helper(name: "manual" | "pause" | "start"): string;
}

export const isName = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

export const quote = (text: string): string => printable(JSON.stringify(text));

/** `.name`, `[0]` or `["odd name"]`. */
export function access(key: string | number): string {
  if (typeof key === "number") return `[${key}]`;
  return /^\[Symbol\.\w+\]$/.test(key) ? key : isName(key) ? `.${key}` : `[${quote(key)}]`;
}

/** The lists that differ from `values` in one item, which is simpler. */
export function* withOneSimpler(values: Value[], simpler: (value: Value) => Iterable<Value>): Iterable<Value[]> {
  for (const [index, value] of values.entries())
    for (const changed of simpler(value)) yield values.with(index, changed);
}
