// Values that earlier steps of the run gave.
import { type Result, SMALL, type Value } from "../program/program.js";
import { hintOf } from "../subject/guesses.js";
import type { Shape } from "../subject/model.js";
import type { Drawing, Place, Pooled } from "./drawing.js";
import type { Kind } from "./kind.js";

/** A total that is fed back as an amount would soon outgrow exact numbers. */
const LARGEST = 1000;
const POOL_SIZE = 12;

export function addToPool({ pool }: Drawing, shape: Shape, entry: Pooled): void {
  const key = shape.kind === "number" || shape.kind === "string" ? shape.kind : shape;
  const entries = pool.get(key) ?? pool.set(key, []).get(key)!;
  if (entries.some(({ value }) => value === entry.value)) return;
  // The first stays, since it may be the object under test.
  if (entries.push(entry) > POOL_SIZE) entries.splice(1, 1);
}

/** A number or string that the subject gave out, such as an id or its own size. */
export function drawIssued(drawing: Drawing, kind: "number" | "string", place: Place): Value | undefined {
  const { pool, random, habits, supplies, subject, limits } = drawing;
  const entries = pool.get(kind);
  if (!entries || place.making) return undefined;
  const isIdentifier = hintOf(place.name).role === "identifier";
  if (!random.chance(isIdentifier ? 0.7 : habits.issuedRate / (kind === "string" ? 1 : 3))) return undefined;
  const { result } = random.pick(entries);
  // A field may have changed since it was given out.
  const value = supplies.peek(result);
  // A long string from an object is likely to be a random id, which reads better as the result that it is.
  if (kind === "string")
    return typeof value === "string" && value
      ? { ...result, simpler: value.length < 4 || !subject.instance ? value : "a" }
      : undefined;
  if (typeof value !== "number" || !Number.isSafeInteger(value) || value < 0) return undefined;
  return value <= (limits.hundreds ? LARGEST : SMALL) || isIdentifier
    ? { ...result, simpler: value <= LARGEST ? value : 1 }
    : undefined;
}

/** One of some objects for a call. One object in two roles, as in `a.merge(a)`, is among what only `--wide` tries. */
export function takeOne({ random, limits }: Drawing, entries: Pooled[], { taken }: Place): Result | undefined {
  const free = limits.wide ? entries : entries.filter(({ value }) => !taken.includes(value));
  if (free.length === 0) return undefined;
  const { result, value } = random.pick(free);
  taken.push(value);
  return result;
}

export const resultKind: Kind<Result> = {
  // A number that the subject gave may have changed as steps were dropped.
  simpler: ({ simpler }) =>
    typeof simpler === "number" ? new Set([simpler, 0, 1, 2, 3, 4]) : simpler === undefined ? [] : [simpler],
  weigh: ({ simpler }, inner) => (simpler === undefined ? 1 : 3 + inner(simpler)),
  build: (result, scope) => scope.result(result),
  print: (result, names) => names.result(result),
};
