// Draws a value that meets the rules of its type: steered by what those seem to ask, and tested against them.
import type { Ruled, Value } from "../program/program.js";
import type { Bound, Hint, Shape } from "../subject/model.js";
import { type Constraint, constraintOn } from "./constraint.js";
import { type Drawing, type Place, ROOM } from "./drawing.js";
import type { Scope } from "./kind.js";
import { ILLEGAL } from "./ruled.js";
import { build } from "./values.js";

const MOST_TRIES = 25;
/** Thrown for a result that is not there yet. */
const UNKNOWN = Symbol("unknown");

/** `drawPlain` draws a value with no regard to the shape's own contracts. */
export function drawRuled(
  drawing: Drawing,
  { contracts = [] }: Shape,
  place: Place,
  drawPlain: (place: Place) => Value | undefined,
): Value | undefined {
  const { subject, supplies, prerequisites, random } = drawing;
  const known = contracts.map((index) => subject.contracts[index]!);
  const lack = (cause: string): undefined => void (drawing.lacking = { type: known[0]!.name, cause });
  if (!contracts.every(supplies.contracts.isLoaded)) return lack("its rules could not be loaded from its file");
  const hints = known.flatMap((contract) => contract.hints);
  const literals = {
    numbers: [...(place.literals?.numbers ?? []), ...hints.flatMap((hint) => hint.literals.numbers)],
    strings: [...(place.literals?.strings ?? []), ...hints.flatMap((hint) => hint.literals.strings)],
  };
  const [before, room] = [prerequisites.length, drawing.room];
  for (let tries = 0; tries < MOST_TRIES && drawing.room >= room - ROOM / 2; tries++) {
    const asked = hints.length > 0 && random.chance(0.75) ? constraintFrom(drawing, hints) : undefined;
    const difficulty = Math.max(place.difficulty, tries < 2 ? 0 : tries < 12 ? 1 : 1 + random.below(2));
    // Only the try that is kept takes room, but all together must end, as types nest.
    const spent = drawing.room;
    const value = drawPlain({ ...place, literals, difficulty, constraint: asked ?? place.constraint });
    if (value === undefined) return undefined;
    const isStub = typeof value === "object" && value.kind === "object";
    if (!isStub && !known.some(({ testsValues }) => testsValues)) return value;
    const ruled: Ruled = { kind: "ruled", value, contracts };
    if (mayBeLegal(drawing, ruled)) return ((drawing.room = room - (spent - drawing.room)), ruled);
    prerequisites.length = before;
  }
  drawing.room = room;
  return lack("no value that was tried met its rules");
}

/** A value that needs a step which has not run yet is tested only when its own step runs. */
function mayBeLegal({ supplies }: Drawing, ruled: Ruled): boolean {
  const scope: Scope = {
    result(result) {
      const value = supplies.peek(result);
      if (value === undefined) throw UNKNOWN;
      return value;
    },
    count: () => 1,
    called() {},
    locked() {},
    manual: (_, work) => work,
    signal: () => new AbortController().signal,
    contracts: () => supplies.contracts,
  };
  try {
    build(ruled, scope);
    return true;
  } catch (error) {
    if (error !== ILLEGAL && error !== UNKNOWN) throw error;
    return error === UNKNOWN;
  }
}

function constraintFrom({ supplies, random }: Drawing, hints: Hint[]): Constraint {
  const whole: Constraint = {};
  for (const hint of hints) {
    // The hints of alternatives may contradict each other, so some are left out.
    if (random.chance(0.1)) continue;
    const path = /^(length|size)$/.test(hint.path.at(-1) ?? "") ? [hint.path, hint.path.slice(0, -1)] : [hint.path];
    for (const keys of path) {
      const part = keys.reduce((outer, key) => ((outer.properties ??= Object.create(null))[key] ??= {}), whole);
      Object.assign(part, constraintOn(hint, supplies.constraints, random), hint.bound && limitsOf(hint.bound));
    }
  }
  return whole;
}

/** A bound may be on a number or on a length. Each kind of value reads only its own words. */
function limitsOf({ operator, limit }: Bound): Constraint {
  const length = Math.min(Math.max(0, limit + (operator === ">" ? 1 : operator === "<" ? -1 : 0)), 1000);
  const low = { [operator === ">" ? "exclusiveMinimum" : "minimum"]: limit, minLength: length, minItems: length };
  const high = { [operator === "<" ? "exclusiveMaximum" : "maximum"]: limit, maxLength: length, maxItems: length };
  return { ...(!operator.startsWith("<") && low), ...(!operator.startsWith(">") && high) };
}
