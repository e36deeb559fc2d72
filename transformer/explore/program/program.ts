// A program is the list of steps of one run. It is JSON, so that another process can replay it and print it.

/** How to make an argument. A bare number, string or boolean stands for a type that allows any other as well. */
export type Value =
  number | string | boolean | Code | List | Fields | Constant | Counter | Result | Ruled | Manual | Signal;

/** An expression that needs nothing in scope, such as `undefined`, `"tea"` or `(a, b) => a - b`. */
export interface Code {
  kind: "code";
  text: string;
  /** The enum that has this value, as an index into the subject's `exports` if it is exported. */
  member?: { of: number | undefined; name: string };
  /** It is of its type, but TypeScript cannot see that. */
  needsCast?: boolean;
  /** A plainer value of the same type. */
  simpler?: Value;
}

/** A map's items are tuples, and a promise has one item. */
export interface List {
  kind: "list";
  form: "array" | "tuple" | "set" | "map" | "generator" | "async generator" | "promise";
  items: Value[];
}

/** An object literal. One that stands in for an interface is a _stub_. */
export interface Fields {
  kind: "object";
  fields: [name: string, value: Value, optional: boolean][];
  /** The methods of a stub whose answers may break a promise that their types do not state. */
  doubtful?: string[];
  /** The methods by which a stub may stand for a lock. Each of `takes` could take one, and so could two of `silent`. */
  lock?: { takes: string[]; silent: string[] };
}

/** A function that always returns the same. */
export interface Constant {
  kind: "function";
  returns: Value;
}

/** A function that gives a greater number each time, or a string that ends in one. */
export interface Counter {
  kind: "counter";
  strings: boolean;
}

/** A value that must meet some of the subject's `contracts`. A stub's methods are held to them as well. */
export interface Ruled {
  kind: "ruled";
  value: Value;
  contracts: number[];
}

/** An async function whose calls wait for an `answer` step. `work` is the function that then gives the result. */
export interface Manual {
  kind: "manual";
  id: number;
  name: string;
  work: Value;
}

/** A signal that an `abort` step can abort. */
export interface Signal {
  kind: "signal";
  id: number;
}

/** What an earlier step gave, or a part of it. */
export interface Result {
  kind: "result";
  step: number;
  path: (string | number)[];
  /** A plain value of the same type, if there is one. */
  simpler?: Value;
}

/** The way from an object to one that it holds: a property, a `#private` field, or an entry of a map or a set. */
export type Hop = string | number | { private: string } | { from: "keys" | "values"; index: number };

export type Step = { id: number } & (
  | {
      kind: "call";
      member: string;
      /** Which of the member's signatures, as an index into the subject's `callables`. */
      callable: number;
      on?: Result;
      args: Value[];
      /** If it gives a promise, the program goes on without awaiting that. */
      started?: boolean;
    }
  /** A call of a function that a member returned. */
  | { kind: "invoke"; callee: Result; started?: boolean }
  /** Makes the calls of an object's method wait for an `answer` step. */
  | { kind: "hold"; holder: Result; method: string }
  /**
   * Answers a call of a manual function or a held method, and then pauses unless it is `hasty`. `index` counts among the
   * calls that wait, oldest first, so that it keeps its meaning when earlier ones are dropped.
   */
  | { kind: "answer"; of: number; index: number; how: "resolve" | "reject" | "run"; hasty?: boolean }
  | { kind: "abort"; of: number }
  /** Awaits a started call. It ends a printed program in which that call throws, or never settles. */
  | { kind: "join"; holder: Result }
  /** A value with a name, so that it can be passed more than once. */
  | { kind: "value"; value: Value; name: string }
  /** A call of one of the user's makers. `choice` decides what its `pick` picks. */
  | { kind: "make"; name: string; subject?: Result; choice: number }
  /** Time passes, and the work that earlier steps left behind goes on. `untilTimer` takes the place of `ms`. */
  | { kind: "wait"; ms: number; untilTimer?: boolean }
  /** A call of `validate`. It ends a printed program whose last call broke an object without being checked on it. */
  | { kind: "validate"; holder: Result; path: Hop[] }
);

export type CallStep = Extract<Step, { kind: "call" }>;

export interface Program {
  /** The seed of `Math.random`, and so of `crypto`. */
  seed: number;
  /** The time zone, if it is not the user's own. */
  zone?: string;
  /** The simulated time at its start, if it is not `START_TIME`. */
  start?: number;
  /** Its calls are started and not awaited: each once the last has ended, or else at any time. */
  schedule?: "serial" | "overlap";
  steps: Step[];
}

/** The most items that are read from an iterator that a call returns. */
export const MOST_ITEMS = 100;
/** The simulated time at the start of each run. */
export const START_TIME = Date.UTC(2025, 0, 15, 12);
/** The longest delay that Node's timers take. For a greater one, as for none, they wait a millisecond. */
export const LONGEST_DELAY = 2 ** 31 - 1;
/** The usual numbers go up to this. */
export const SMALL = 30;

export const code = (text: string, simpler?: Value): Code => ({ kind: "code", text, simpler });
export const UNDEFINED = code("undefined");
export const resultOf = (step: number): Result => ({ kind: "result", step, path: [] });

export const isResult = (value: Value): value is Result => typeof value === "object" && value.kind === "result";
export const isManual = (value: Value): value is Manual => typeof value === "object" && value.kind === "manual";

/** What a step calls. A maker is named as in `make.Percent`. */
export function memberOf(step: Step): string | undefined {
  return step.kind === "call" ? step.member : step.kind === "make" ? `make.${step.name}` : undefined;
}

/** The last step that calls something. Work that goes wrong while time passes is laid to it. */
export const lastCall = (steps: Step[]): Step | undefined => steps.findLast((step) => memberOf(step) !== undefined);

export function valuesOf(step: Step): Value[] {
  if (step.kind === "call") return step.on ? [step.on, ...step.args] : step.args;
  if (step.kind === "make") return step.subject ? [step.subject] : [];
  if (step.kind === "invoke") return [step.callee];
  return step.kind === "value" ? [step.value] : "holder" in step ? [step.holder] : [];
}

function partsOf(value: Value): Value[] {
  if (typeof value !== "object") return [];
  if (value.kind === "ruled") return [value.value];
  if (value.kind === "list") return value.items;
  if (value.kind === "object") return value.fields.map(([, field]) => field);
  if (value.kind === "manual") return [value.work];
  return value.kind === "function" ? [value.returns] : [];
}

/** A value and all that is inside it. */
export const allIn = (value: Value): Value[] => [value, ...partsOf(value).flatMap(allIn)];

/** The values in a step that hold no others. */
export function leavesOf(step: Step): Value[] {
  return valuesOf(step)
    .flatMap(allIn)
    .filter((value) => partsOf(value).length === 0);
}

/** The ids of the steps whose results a step uses, once for each use. */
export const needsOf = (step: Step): number[] => leavesOf(step).flatMap((leaf) => (isResult(leaf) ? leaf.step : []));

/** The greatest number that the steps pass, be it written out or an earlier result. */
export function largestNumberIn(steps: Step[]): number {
  const passed = steps.flatMap(leavesOf).map((leaf) => (isResult(leaf) ? leaf.simpler : leaf));
  return passed.reduce<number>((most, value) => (typeof value === "number" ? Math.max(most, value) : most), 0);
}

/** A copy of a value, with all that is inside it and then itself passed through `change`. */
export function mapValue(value: Value, change: (value: Value) => Value): Value {
  if (typeof value !== "object") return change(value);
  const inner = (part: Value): Value => mapValue(part, change);
  if (value.kind === "ruled") return change({ ...value, value: inner(value.value) });
  if (value.kind === "list") return change({ ...value, items: value.items.map(inner) });
  if (value.kind === "function") return change({ ...value, returns: inner(value.returns) });
  if (value.kind === "manual") return change({ ...value, work: inner(value.work) });
  if (value.kind !== "object") return change(value);
  return change({ ...value, fields: value.fields.map(([name, field, optional]) => [name, inner(field), optional]) });
}

/** The same for the arguments of a step. */
export function mapArguments(step: Step, change: (value: Value) => Value): Step {
  if (step.kind === "call") return { ...step, args: step.args.map((value) => mapValue(value, change)) };
  return step.kind === "value" ? { ...step, value: mapValue(step.value, change) } : step;
}
