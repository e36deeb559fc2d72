// What values are drawn from: the habits of one run, and what its steps have made so far.
import type { Result, Step, Value } from "../program/program.js";
import type { Literals, Made, Shape, Slot, Subject } from "../subject/model.js";
import type { Constraint } from "./constraint.js";
import type { Contracts } from "./contracts.js";
import type { Random } from "./random.js";

/** The limits that the user, or an earlier hang, has set. */
export interface Limits {
  wide: boolean;
  /** The greatest number to try, unless `wide` is set. */
  largest: number;
  /** Whether to try numbers up to 1,000 that the source does not mention. */
  hundreds: boolean;
  /** The members not to call. */
  without: string[];
}

/** What the user's code offers once it is loaded. */
export interface Supplies {
  /** The names for which the setup module has a maker. */
  makers: ReadonlySet<string>;
  /** For each of the subject's `schemas`, what it asks of a value, if that can be told. */
  constraints: (Constraint | undefined)[];
  contracts: Contracts;
  /** The value of a result now. It runs none of the user's code, so it gives `undefined` for what a getter holds. */
  peek(result: Result): unknown;
  /** The same, through getters too. */
  read(result: Result): unknown;
  /** The sizes of an object, and of the collections in its fields. */
  sizesOf(result: Result): number[];
}

/** Each run has its own, since values that are alike within a run collide, and bugs need that. */
export interface Habits {
  /** Most numbers go up to this. */
  range: number;
  /** How often a number is up to 1,000, and how often it is near the size of something. */
  hundredsRate: number;
  sizeRate: number;
  /** How often a literal of the source is used, and how often an optional parameter or field is given. */
  literalRate: number;
  optionalRate: number;
  /** How often a number or a string is one that was passed before. */
  repeatRate: number;
  /** How often a string is one that the subject gave out. */
  issuedRate: number;
  /** How often a string is a text that is put together from `pieces`, as against a word. */
  textRate: number;
  pieces?: string[];
  /** Which side of `string | number` is used. Mixing the two makes correct containers misbehave. */
  prefersStrings: boolean;
  /** The run's time zone, and the day near which its dates lie. */
  zone: string | undefined;
  day?: number;
}

export interface Drawing {
  subject: Subject;
  limits: Limits;
  supplies: Supplies;
  random: Random;
  habits: Habits;
  /** The object under test, once there is one. */
  receiver: Result | undefined;
  /** The numbers and strings passed so far, and the lengths of the lists and texts in the call being drawn. */
  numbers: number[];
  strings: string[];
  lengths: number[];
  /** What earlier steps made, by its shape, or for a primitive by its kind. */
  pool: Map<Shape | "number" | "string", Pooled[]>;
  /** How many more calls may take an instance of the subject. Each such call can double an object's size. */
  merges: number;
  /** How many more values the call being drawn may have. Interfaces that lead to each other would never end. */
  room: number;
  nextId: number;
  /** The steps that the call being drawn needs first, each with the shape that it makes. */
  prerequisites: { step: Step; makes?: Shape }[];
  /** The last type of which no value could be drawn. */
  lacking: Lack | undefined;
  /** For each type that a member takes and that only the user's code can make: how that has gone in all runs so far. */
  attempts: Map<Made, Attempts>;
  /** Draws a value of any shape. A value that holds others gets them through this. */
  draw(shape: Shape, place: Place): Value | undefined;
  drawSlot(slot: Slot, place: Place): Value | undefined;
}

export interface Lack {
  type: string;
  /** Why it cannot be made, as a clause. */
  cause?: string;
  /** Only the subject can give one, and it has not. */
  unissued?: boolean;
  /** The name for a maker that is aimed at the parameter. */
  aim?: string;
}

export interface Attempts {
  /** How often the project's own code was asked for one, and how often it gave one. */
  asked: number;
  given: number;
  /** One of the subject's own members takes it. */
  wanted?: boolean;
  /** A stub, or an object of the subject's, has stood in for it. */
  stoodIn?: boolean;
  /** Why none could be drawn. */
  lack?: Lack;
}

export interface Pooled {
  result: Result;
  /** It is kept only to tell one from another. */
  value: unknown;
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
  /** The member is the subject's, as against one that makes an argument. */
  own: boolean;
  /** What the rules that guard it mention, and what they ask for. */
  literals: Literals | undefined;
  constraint: Constraint | undefined;
  /** It is for a constructor or a factory, where 0 is seldom legal and a callback must be consistent. */
  making: boolean;
  /** 1 if the usual values are seldom accepted, and 2 if a rule has rejected every one. */
  difficulty: number;
  depth: number;
  /** It may be a plain object that the subject gave out. A member that keeps what it is given could not expect that. */
  takesBack: boolean;
  /** It holds the abstract members of a class, and so makes a stub with the methods of that class. */
  completesClass?: boolean;
  /** The objects that the call has already. */
  taken: unknown[];
}

/** From this depth on, collections are empty and what is optional is left out, which ends a recursive type. */
export const SHALLOW = 4;
export const ROOM = 1000;

export function drawHabits(random: Random, subject: Subject, zone: string | undefined): Habits {
  return {
    range: random.pick([3, 8, 30]),
    hundredsRate: random.pick([0, 0, 0, 0.3]),
    sizeRate: random.pick([0, 0, 0.3]),
    literalRate: random.pick([0, 0, 0.1, 0.4]),
    optionalRate: random.pick([0.1, 0.5, 0.5, 0.9]),
    repeatRate: random.pick([0, 0.3, 0.6]),
    issuedRate: random.pick([0.1, 0.5, 0.9]),
    // A function has no state in which keys could collide, and is more likely to work on text.
    textRate: random.pick(subject.instance ? [0, 0, 0, 0.5] : [0.3, 0.9]),
    prefersStrings: random.chance(0.4),
    zone,
  };
}

/** Adds a step that the call being drawn needs first, and gives its result. */
export function prepare(drawing: Drawing, step: Step, makes?: Shape): Result {
  drawing.prerequisites.push({ step, makes });
  return { kind: "result", step: step.id, path: [] };
}

/** Gives a value a name, so that it can be passed more than once. */
export const named = (drawing: Drawing, value: Value, name: string): Result =>
  prepare(drawing, { id: drawing.nextId++, kind: "value", value, name });
