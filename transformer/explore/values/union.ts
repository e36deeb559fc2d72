import type { Value } from "../program/program.js";
import type { Shape } from "../subject/model.js";
import { isNullish } from "../subject/shapes.js";
import { type Drawing, type Place, SHALLOW } from "./drawing.js";

/** Whether values of a shape are ones that the subject makes for itself, such as its nodes. */
export const isInternal = (shape: Shape): boolean =>
  (shape.kind === "made" && !!shape.internal) || (shape.kind === "list" && isInternal(shape.item));

export function drawUnion(drawing: Drawing, options: Shape[], place: Place): Value | undefined {
  const { prerequisites } = drawing;
  const before = prerequisites.length;
  for (const option of inOrder(drawing, options, place.depth >= SHALLOW)) {
    const value = drawing.draw(option, place);
    if (value !== undefined) return value;
    prerequisites.length = before;
  }
  return undefined;
}

/** The options that are fair to pass, in the order in which to try them. `isDeep` asks for a small one. */
function inOrder({ random, habits, limits }: Drawing, options: Shape[], isDeep: boolean): Shape[] {
  const nothing = options.filter(isNullish);
  let rest = options.filter((option) => !nothing.includes(option));
  if (!rest.every(isInternal)) rest = rest.filter((option) => !isInternal(option));
  if (rest.some(({ kind }) => kind === "number") && rest.some(({ kind }) => kind === "string") && !limits.wide)
    rest = rest.filter(({ kind }) => kind !== (habits.prefersStrings ? "number" : "string"));
  rest.push(...rest.splice(0, random.below(rest.length)));
  // The option with the fewest parts is the likeliest to end a recursive type.
  if (isDeep) rest.sort((a, b) => partsIn(a) - partsIn(b));
  if (nothing.length === 0) return rest;
  return isDeep || random.chance(0.12) ? [random.pick(nothing)] : [...rest, random.pick(nothing)];
}

const partsIn = (shape: Shape): number =>
  shape.kind === "object" ? shape.fields.length : Number(shape.kind === "tuple" || shape.kind === "made");
