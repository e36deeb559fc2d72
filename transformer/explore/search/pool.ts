// Values that earlier steps of the run made.
import { follow } from "../child/evaluate.js";
import type { Shape } from "../subject/model.js";
import type { Value } from "../program.js";
import type { Place, Run } from "./run.js";

/** A total that is fed back as an amount would soon outgrow exact numbers. */
const LARGEST = 1000;

export const IDENTIFIER = /^(id|handle|token|ticket)s?$|(Id|ID|_id)s?$/;

/** A number or string that the subject gave out, such as an id or its own size. */
export function issued(run: Run, kind: "number" | "string", place: Place, simpler: Value): Value | undefined {
  const entries = run.pool.get(kind);
  const isIdentifier = IDENTIFIER.test(place.name);
  if (
    !entries ||
    place.making ||
    !run.random.chance(isIdentifier ? 0.7 : kind === "string" ? run.issuedRate : run.issuedRate / 3)
  )
    return undefined;
  const { result, whole } = run.random.pick(entries);
  // A field may have changed since it was given out.
  const value = follow(whole, result.path);
  if (typeof value !== kind || value === "") return undefined;
  const isTame = (number: number, most: number): boolean =>
    Number.isSafeInteger(number) && number >= 0 && number <= most;
  if (typeof value === "number" && !isTame(value, isIdentifier ? Infinity : LARGEST)) return undefined;
  const isPlain = typeof value === "number" ? value <= LARGEST : (value as string).length < 4;
  return { ...result, simpler: isPlain ? (value as Value) : simpler };
}

export function pooled(run: Run, shape: Shape, { taken }: Place, issuedOnly: boolean): Value | undefined {
  // One object in two roles, as in `a.merge(a)`, is among the things that only `--wide` tries.
  const entries = run.pool
    .get(shape)
    ?.filter((entry) => (entry.issued || !issuedOnly) && (run.request.wide || !taken.includes(entry.result.step)));
  if (!entries?.length) return undefined;
  const { result } = run.random.pick(entries);
  taken.push(result.step);
  return result;
}
