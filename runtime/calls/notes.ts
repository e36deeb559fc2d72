// What is known to have left an object invalid. It is forgotten once the object is seen to be valid.
import type { Role } from "../base/protocol.js";

/** Each note has its `number` among all notes, from 1, which tells whether it was made during a given call. */
export interface Notes {
  /** The last violation. It `wasLogged` if it went to `onViolation`, and was not thrown. */
  report?: { number: number; member: string; wasLogged: boolean };
  /** A call whose exit is exempt, such as `close()`. */
  exempt?: { number: number };
  /** A callback or a getter that ran while an async call was suspended. */
  callback?: { number: number; member: string; role: Role };
}

const notes = new WeakMap<object, Notes>();
let count = 0;

export const noteCount = (): number => count;

export const notesOn = (target: object): Notes | undefined => notes.get(target);

export function note<Kind extends keyof Notes>(
  target: object,
  kind: Kind,
  facts: Omit<NonNullable<Notes[Kind]>, "number">,
): void {
  notes.set(target, { ...notes.get(target), [kind]: { ...facts, number: ++count } });
}

export function noteValid(target: object): void {
  if (count > 0) notes.delete(target);
}
