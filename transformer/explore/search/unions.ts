import type { Shape } from "../subject/model.js";
import { isNullish } from "../subject/shapes.js";
import type { Run } from "./run.js";

export const isInternal = (shape: Shape): boolean =>
  (shape.kind === "made" && !!shape.internal) || (shape.kind === "list" && isInternal(shape.item));

/** The options of a union that are fair to pass, in the order in which to try them. `isDeep` asks for a small one. */
export function orderOptions({ random, prefersStrings, request }: Run, options: Shape[], isDeep: boolean): Shape[] {
  const nothing = options.filter(isNullish);
  let rest = options.filter((option) => !nothing.includes(option));
  if (!rest.every(isInternal)) rest = rest.filter((option) => !isInternal(option));
  if (rest.some(({ kind }) => kind === "number") && rest.some(({ kind }) => kind === "string") && !request.wide)
    rest = rest.filter(({ kind }) => kind !== (prefersStrings ? "number" : "string"));
  rest.push(...rest.splice(0, random.below(rest.length)));
  // The option with the fewest parts is the likeliest to end a recursive type.
  if (isDeep) rest.sort((a, b) => sizeOf(a) - sizeOf(b));
  if (nothing.length === 0) return rest;
  return isDeep || random.chance(0.12) ? [random.pick(nothing)] : [...rest, random.pick(nothing)];
}

const sizeOf = (shape: Shape): number =>
  shape.kind === "object" ? shape.fields.length : Number(shape.kind === "tuple");
