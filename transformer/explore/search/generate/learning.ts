// What the search learns about each callable as it goes: whether it writes, and which arguments it accepts.
import { type CallStep, type Value, needsOf } from "../../program/program.js";
import type { MemberTally, Status } from "../../report/tally.js";
import type { Callable, Shape, Slot, Subject } from "../../subject/model.js";
import { NUMBER, STRING, arrayOf, callback } from "../../subject/shapes.js";
import type { Random } from "../../values/random.js";

/** One signature of a member or a constructor, with what is known of it. */
export interface Target {
  index: number;
  callable: Callable;
  /** It is shared by the member's signatures. */
  tally: MemberTally;
  /** Its parameters, with the present guess for each that has no type. */
  slots: Slot[];
  /** How often it was chosen, and how often arguments could then be made for it. */
  chosen: number;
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
  /** It has given a promise. */
  isAsync?: boolean;
  /** Arguments that it accepted, kept where that is rare. */
  accepted: Value[][];
}

/** The first calls of each member are watched, to learn whether it writes. */
export const FIRST_TRIES = 60;
/** The calls after which a guess that has nearly always thrown is given up. */
const TRIAL = 60;

export function createTarget(callable: Callable, index: number, tally: MemberTally): Target {
  const counts = { chosen: 0, tries: 0, rejected: 0, completed: 0, easy: 0, watched: 0 };
  const learnt = { writes: false, takesNewValues: false, accepted: [] };
  return { index, callable, tally, slots: callable.parameters, ...counts, ...learnt };
}

export function difficultyOf({ tries, rejected, easy }: Target): number {
  if (tries < 30 || easy > tries / 10) return 0;
  return easy === 0 && rejected > 300 ? 2 : 1;
}

/** Members that change the object are called most. One that has not been seen to do so may need a rare state. */
export function weightOf({ callable, writes, watched, tries }: Target): number {
  if (writes) return 8;
  return callable.hasPostcondition || (tries < 2000 && (watched < 10 || callable.seemsToWrite)) ? 4 : 1;
}

/** One whose source says that it writes is watched for longer, since it may do so only in a rare state. */
export const isWorthWatching = ({ tries, writes, callable }: Target): boolean =>
  tries < FIRST_TRIES || (!writes && !!callable.seemsToWrite && tries < 2000);

/** Whether a member has yet to complete `share` calls, and is still worth trying. */
export const lacksShare = ({ completed, chosen }: Target, share: number): boolean =>
  completed < share && chosen < share * 4;

export function record(target: Target, step: CallStep, status: Status, difficulty: number, random: Random): void {
  target.tries++;
  if (status === "rejected") target.rejected++;
  if (status !== "completed" && status !== "failed") return;
  target.completed++;
  if (status === "failed") return;
  if (difficulty < 2) target.easy++;
  if (difficultyOf(target) > 0 && !step.started && needsOf({ ...step, on: undefined }).length === 0)
    target.accepted[target.accepted.length < 64 ? target.accepted.length : random.below(64)] = step.args;
}

/** Numbers come first for a parameter that takes anything. If they nearly always throw, other kinds take turns. */
export function reviseGuesses(target: Target, { neighbours }: Subject, random: Random): void {
  const { tries, completed, callable } = target;
  if (tries === 0 || tries % TRIAL !== 0 || completed > 2 + tries / 1000) return;
  const pair: Shape = { kind: "tuple", items: [0, 1].map(() => ({ name: "", shape: NUMBER, optional: false })) };
  const object: Shape = { kind: "object", fields: [{ name: "id", shape: NUMBER, optional: false }] };
  const kinds = [...neighbours, STRING, pair, callback(), arrayOf(NUMBER), object, undefined];
  // The first such parameter goes through the kinds in order, and the others change at random.
  let turn: number | undefined = tries / TRIAL - 1;
  target.slots = callable.parameters.map((slot) => {
    if (slot.shape.kind !== "any") return slot;
    const guess =
      turn === undefined ? (random.chance(0.5) ? undefined : random.pick(kinds)) : kinds[turn % kinds.length];
    turn = undefined;
    return guess ? { ...slot, guess } : slot;
  });
}
