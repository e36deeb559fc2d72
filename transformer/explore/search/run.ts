// One run of the search: the habits that are drawn for it, and what its steps have made.
import type { Shape, Subject } from "../subject/model.js";
import type { Result, Step } from "../program.js";
import type { Obstacle, SearchRequest } from "../protocol.js";
import { type Random, randomFor } from "./random.js";

export interface Run {
  subject: Subject;
  request: SearchRequest;
  /** The names for which the user gave a maker. */
  makers: ReadonlyMap<string, unknown>;
  random: Random;
  /** Numbers go up to this. It is small, since a bug needs keys that collide. */
  range: number;
  /** How often a literal of the source is used, and how often an optional parameter or field is given. */
  literalRate: number;
  optionalRate: number;
  /** How often a number or a string is one that was passed before. */
  repeatRate: number;
  /** How often a string is one that the subject gave out. */
  issuedRate: number;
  /** Which side of `string | number` is used. Mixing the two makes correct containers misbehave. */
  prefersStrings: boolean;
  /** The numbers and strings passed so far. */
  numbers: number[];
  strings: string[];
  /** What earlier steps made, by its shape, or for a primitive by its kind. */
  pool: Map<Shape | "number" | "string", Pooled[]>;
  /** How many more calls may take an instance of the subject. Each such call can double an object's size. */
  merges: number;
  nextId: number;
  /** The steps that the call being drawn needs first, each with the shape that it makes. */
  prerequisites: { step: Step; makes?: Shape }[];
  /** Why the last value could not be drawn. */
  obstacle: Obstacle | undefined;
}

export interface Pooled {
  result: Result;
  value: unknown;
  /** The result of which it is a part. */
  whole?: unknown;
  /** The subject gave it out, as against the run making it. */
  issued: boolean;
  /** For a plain object, the members that have had it. */
  takenBy?: string[];
}

/** Where a value is going. */
export interface Place {
  /** The parameter or field, and the member. */
  name: string;
  member: string;
  literals: Subject["literals"] | undefined;
  /** It is for a constructor or a factory, where 0 is seldom legal and a callback must be consistent. */
  making: boolean;
  /** 1 if the usual values are seldom accepted, and 2 if a rule has rejected every one. */
  difficulty: number;
  depth: number;
  /** It may be a plain object that the subject gave out. A member that keeps what it is given could not expect that. */
  takesBack: boolean;
  /** The steps whose results the call has already. */
  taken: number[];
}

export function startRun(subject: Subject, request: SearchRequest, makers: Run["makers"], index: number): Run {
  const random = randomFor(request.seed, index);
  return {
    subject,
    request,
    makers,
    random,
    range: random.pick([3, 8, 30]),
    literalRate: random.pick([0, 0, 0.1, 0.4]),
    optionalRate: random.pick([0.1, 0.5, 0.5, 0.9]),
    repeatRate: random.pick([0, 0.3, 0.6]),
    issuedRate: random.pick([0.1, 0.5, 0.9]),
    prefersStrings: random.chance(0.4),
    numbers: [],
    strings: [],
    pool: new Map(),
    merges: 6,
    nextId: 0,
    prerequisites: [],
    obstacle: undefined,
  };
}

export function addToPool({ pool }: Run, shape: Shape, entry: Pooled): void {
  const key = shape.kind === "number" || shape.kind === "string" ? shape.kind : shape;
  const entries = pool.get(key) ?? pool.set(key, []).get(key)!;
  if (entries.some(({ value }) => value === entry.value)) return;
  if (entries.push(entry) > 12) entries.splice(1, 1);
}

/** Says why a value cannot be drawn. */
export function lacks(run: Run, cause: "unmakeable" | "unissued", detail: string): undefined {
  run.obstacle = { cause, detail };
}
