// Values that earlier steps of the run made.
import type { Shape } from "../model.js";
import type { Value } from "../program.js";
import type { Place, Run } from "./run.js";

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
  const { result, value } = run.random.pick(entries);
  if (typeof value === "number" && value > Math.min(run.request.largest, 1e6) && !isIdentifier) return undefined;
  const isPlain = typeof value === "number" ? value <= 1e6 : typeof value === "string" && value.length < 4;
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
