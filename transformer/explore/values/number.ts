// Numbers. The usual ones are small and whole; `--wide` adds those that correct code often does not expect.
import { type Value, code } from "../program/program.js";
import { type Constraint, listedIn } from "./constraint.js";
import type { Drawing, Place } from "./drawing.js";
import type { Kind } from "./kind.js";

const ODD = [-1, -2, -7, 0.5, 0.1, 0.2, 2.5, -0.5];
const WIDE = [...ODD, 1e-7, 255, 256, 59_999, 65_536, 999_999, 2 ** 31, 2 ** 32, 2 ** 53 - 1, 1e21];
const NOT_FINITE = ["NaN", "Infinity", "-Infinity", "-0"].map((text) => code(text));
const ROUND = [18, 50, 64, 99, 100, 200, 365, 500, 1000];

export function drawNumber(drawing: Drawing, place: Place): Value {
  const { random, numbers, limits, habits } = drawing;
  const asked = place.constraint && numberFor(drawing, place.constraint);
  if (asked !== undefined) return asked;
  if (limits.wide && random.chance(0.15)) return random.chance(0.25) ? random.pick(NOT_FINITE) : random.pick(WIDE);
  const least = place.making ? 1 : 0;
  const number = specialNumber(drawing, place, least) ?? least + random.below(habits.range + 1 - least);
  // A value that one rule allows, such as -5, may be illegal elsewhere.
  if (Number.isInteger(number) && number >= 0) numbers.push(number);
  return number;
}

/** A number that the rules, the source or the run so far suggest. */
function specialNumber(drawing: Drawing, { literals, difficulty }: Place, least: number): number | undefined {
  const { random, numbers, limits, subject, habits } = drawing;
  const near = (literal: number): number => literal + random.pick([0, 0, 1, -1]);
  const allowed = (number: number, floor = least): number | undefined =>
    number >= floor && number <= limits.largest ? number : undefined;

  if (difficulty > 1 && random.chance(0.5)) return random.pick(ODD);
  if (literals?.numbers.length && random.chance(difficulty > 0 ? 0.6 : 0.2)) {
    const literal = random.pick(literals.numbers);
    const inside = random.chance(0.3)
      ? literal + random.pick([random.below(habits.range), random.pick(ROUND)])
      : near(literal);
    return Number.isInteger(literal) ? allowed(inside, literal < 0 ? literal - 1 : least) : literal;
  }
  if (difficulty > 0 && random.chance(0.15)) return random.pick(ROUND);
  if (subject.literals.numbers.length > 0 && random.chance(difficulty > 0 ? 0.4 : habits.literalRate)) {
    const literal = random.pick(subject.literals.numbers);
    return Number.isInteger(literal) ? allowed(near(literal)) : undefined;
  }
  if (habits.sizeRate > 0 && random.chance(habits.sizeRate)) {
    const { lengths, receiver, supplies } = drawing;
    const sizes = receiver ? [...lengths, ...supplies.sizesOf(receiver)] : lengths;
    if (sizes.length > 0) return allowed(random.pick(sizes) + random.pick([0, -1, -1, -2, 1]));
  }
  if (habits.hundredsRate > 0 && limits.hundreds && random.chance(habits.hundredsRate))
    return allowed(random.chance(0.2) ? near(random.pick(ROUND.slice(0, -1))) : random.below(1001));
  return numbers.length > 0 && random.chance(habits.repeatRate) ? allowed(random.pick(numbers)) : undefined;
}

/** A number within the bounds of a constraint, and often at one of them. */
function numberFor({ random, habits, limits }: Drawing, constraint: Constraint): number | undefined {
  const listed = listedIn(constraint, random, (value) => typeof value === "number");
  if (listed !== undefined) return listed;
  const { multipleOf: unit = 1, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = constraint;
  // A schema for whole numbers states the safe range as its bounds, which says nothing of what is usual.
  const stated = (bound: number | undefined): number | undefined => (Math.abs(bound!) < 1e15 ? bound : undefined);
  const [low, high] = [stated(exclusiveMinimum ?? minimum), stated(exclusiveMaximum ?? maximum)];
  if (low === undefined && high === undefined && unit === 1) return undefined;

  const last = high === undefined ? Infinity : Math.floor(high / unit) - Number(exclusiveMaximum === high);
  const first =
    low === undefined ? Math.min(0, last - habits.range) : Math.ceil(low / unit) + Number(exclusiveMinimum === low);
  if (first > last) return (low! + high!) / 2;
  const offset = random.below(Math.min(habits.range, last - first) + 1);
  const fromTop = high !== undefined && high <= limits.largest && random.chance(0.3);
  return Number(((fromTop ? last - offset : first + offset) * unit).toPrecision(15));
}

export const numberKind: Kind<number> = {
  *simpler(value) {
    const whole = Math.floor(Math.abs(value));
    const smaller = [0, 1, 2, 3, Math.floor(whole / 2), Math.floor(whole * 0.9), whole - 1, whole];
    yield* new Set(smaller.filter((each) => each >= 0 && each !== value && (each <= whole || value !== whole)));
    if (value < -1) yield -1;
  },
  weigh: (value) => 2 + Math.log1p(Math.abs(value)) + (Number.isInteger(value) && value >= 0 ? 0 : 5),
  build: (value) => value,
  print: (value) => String(value),
};
