// A program is the list of steps of one run. It is JSON, so that another process can replay it and print it.

/** How to make an argument. A bare number, string or boolean stands for a type that allows any other as well. */
export type Value =
  | number
  | string
  | boolean
  | Code
  | { kind: "list"; form: ListForm; items: Value[] }
  | { kind: "object"; fields: [name: string, value: Value, optional: boolean][] }
  | { kind: "function"; returns: Value }
  /** A function that gives a greater number each time, or a string that ends in one. */
  | { kind: "counter"; strings: boolean }
  | Result;

/** A map's items are tuples, and a promise has one item. */
export type ListForm = "array" | "tuple" | "set" | "map" | "generator" | "async generator" | "promise";

/** An expression that needs nothing in scope, such as `undefined`, `"tea"` or `(a, b) => a - b`. */
export interface Code {
  kind: "code";
  text: string;
  /** The enum that has this value, as an index into the subject's `exports` if it is exported. */
  member?: { of: number | undefined; name: string };
  /** A plainer value of the same type. */
  simpler?: Value;
}

/** What an earlier step gave, or a part of it. */
export interface Result {
  kind: "result";
  step: number;
  path: (string | number)[];
  /** A plain value of the same type, if there is one. */
  simpler?: Value;
}

export type Step = { id: number } & (
  | { kind: "call"; callable: number; on?: Result; args: Value[] }
  /** A value that several calls may share. It has the type of a parameter of the next call. */
  | { kind: "value"; value: Value; name: string }
  /** A call of one of the user's makers. */
  | { kind: "make"; name: string }
  | { kind: "wait"; ms: number }
);

export type CallStep = Extract<Step, { kind: "call" }>;

export interface Program {
  /** The seed of `Math.random`. */
  seed: number;
  steps: Step[];
}

/** How a step went. */
export interface Outcome {
  /**
   * - `rejected`: it broke a rule for its own input, or the object was invalid before it
   * - `pending`: its promise did not settle
   * - `failed`: it broke a contract
   * - `skipped`: a value that it needs was never made
   */
  status: "completed" | "rejected" | "threw" | "pending" | "failed" | "skipped";
  awaited?: boolean;
  /** The simulated time that passed while it was awaited, if a timer had to fire. */
  waited?: number;
  /** It gave an iterator, which was read to its end, or else for `MOST_ITEMS`. */
  drained?: { async: boolean; whole: boolean };
}

export const MOST_ITEMS = 100;
/** The simulated time at the start of each run. */
export const START_TIME = Date.UTC(2025, 0, 15, 12);
/** `Math.random` is the generator of Park and Miller, which is short enough to be written into a test. */
export const [MULTIPLIER, MODULUS] = [48271, 2147483647];

export const code = (text: string, simpler?: Value): Code => ({ kind: "code", text, simpler });
export const UNDEFINED = code("undefined");
export const resultOf = (step: number): Result => ({ kind: "result", step, path: [] });

export function valuesOf(step: Step): Value[] {
  if (step.kind === "call") return step.on ? [step.on, ...step.args] : step.args;
  return step.kind === "value" ? [step.value] : [];
}

export function partsOfValue(value: Value): Value[] {
  if (typeof value !== "object") return [];
  if (value.kind === "list") return value.items;
  if (value.kind === "object") return value.fields.map(([, field]) => field);
  return value.kind === "function" ? [value.returns] : [];
}

/** The values in a step that hold no others. */
export function leavesOf(step: Step): Value[] {
  const leaves = (value: Value): Value[] => {
    const parts = partsOfValue(value);
    return parts.length > 0 ? parts.flatMap(leaves) : [value];
  };
  return valuesOf(step).flatMap(leaves);
}

export const isResult = (value: Value): value is Result => typeof value === "object" && value.kind === "result";

/** The ids of the steps whose results a step uses, once for each use. */
export const needsOf = (step: Step): number[] => leavesOf(step).flatMap((leaf) => (isResult(leaf) ? leaf.step : []));

/** A copy of a step, with each value that holds no others passed through `change`. */
export function mapLeaves(step: Step, change: (leaf: Value) => Value): Step {
  const map = (value: Value): Value => {
    if (typeof value !== "object") return change(value);
    if (value.kind === "list") return { ...value, items: value.items.map(map) };
    if (value.kind === "object")
      return { ...value, fields: value.fields.map(([name, field, optional]) => [name, map(field), optional]) };
    return value.kind === "function" ? { ...value, returns: map(value.returns) } : change(value);
  };
  if (step.kind === "call") return { ...step, args: step.args.map(map) };
  return step.kind === "value" ? { ...step, value: map(step.value) } : step;
}
