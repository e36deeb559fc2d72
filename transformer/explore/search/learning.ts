// What the search learns about each callable as it goes: whether it writes, and which arguments it accepts.
import type { Callable, Shape, Slot, Subject } from "../subject/model.js";
import { type CallStep, type Outcome, type Value, needsOf } from "../program.js";
import { ANY, NUMBER, STRING, arrayOf, callback } from "../subject/shapes.js";
import type { Random } from "./random.js";

export interface Learnt {
  index: number;
  callable: Callable;
  /** Its parameters, with the present guess for each that has no type. */
  slots: Slot[];
  tries: number;
  rejected: number;
  completed: number;
  /** Of the calls that completed, those whose arguments were the usual ones. */
  easy: number;
  /** How often the object was compared before and after it, and whether it ever differed. */
  watched: number;
  writes: boolean;
  /** It has changed the object when given nothing from earlier steps, so it has no need of the subject's own objects. */
  takesNewValues: boolean;
  /** Arguments that it accepted, kept where that is rare. */
  accepted: Value[][];
}

/** The first calls of each member are watched, to learn whether it writes. */
export const FIRST_TRIES = 60;
/** The calls after which a guess that has nearly always thrown is given up. */
const TRIAL = 60;

export const learn = (callable: Callable, index: number): Learnt => ({
  index,
  callable,
  slots: callable.parameters,
  tries: 0,
  rejected: 0,
  completed: 0,
  easy: 0,
  watched: 0,
  writes: false,
  takesNewValues: false,
  accepted: [],
});

export function difficultyOf({ tries, rejected, easy }: Learnt): number {
  if (tries < 30 || easy > tries / 10) return 0;
  return easy === 0 && rejected > 300 ? 2 : 1;
}

/** Members that change the object are called most. One that has not been seen to do so may need a rare state. */
export function weightOf({ callable, writes, watched, tries }: Learnt): number {
  if (writes) return 8;
  return callable.hasPostcondition || (tries < 2000 && (watched < 10 || callable.seemsToWrite)) ? 4 : 1;
}

export function record(learnt: Learnt, step: CallStep, { status }: Outcome, difficulty: number, random: Random): void {
  learnt.tries++;
  if (status === "rejected") learnt.rejected++;
  if (status !== "completed" && status !== "failed") return;
  learnt.completed++;
  if (difficulty < 2) learnt.easy++;
  if (difficultyOf(learnt) > 0 && needsOf({ ...step, on: undefined }).length === 0)
    learnt.accepted[learnt.accepted.length < 64 ? learnt.accepted.length : random.below(64)] = step.args;
}

/** Numbers come first for a parameter with no type. If they nearly always throw, other kinds take turns. */
export function reviseGuesses(learnt: Learnt, { neighbours }: Subject, random: Random): void {
  const { tries, completed, callable } = learnt;
  if (tries === 0 || tries % TRIAL !== 0 || completed > 2 + tries / 1000) return;
  const pair: Shape = { kind: "tuple", items: [0, 1].map(() => ({ name: "", shape: NUMBER, optional: false })) };
  const object: Shape = { kind: "object", fields: [{ name: "id", shape: NUMBER, optional: false }] };
  const kinds = [...neighbours, STRING, pair, callback(), arrayOf(NUMBER), object, undefined];
  let turn: number | undefined = tries / TRIAL - 1;
  learnt.slots = callable.parameters.map((slot) => {
    if (slot.shape.kind !== ANY.kind) return slot;
    const guess =
      turn === undefined ? (random.chance(0.5) ? undefined : random.pick(kinds)) : kinds[turn % kinds.length];
    turn = undefined;
    return guess ? { ...slot, guess } : slot;
  });
}
