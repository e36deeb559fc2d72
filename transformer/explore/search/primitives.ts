// Numbers and strings. The usual ones are few and tame; `--wide` adds those that correct code often does not expect.
import { type Value, code } from "../program.js";
import type { Place, Run } from "./run.js";
import {
  ALL_FORMATS,
  FORMATS,
  NON_FINITE,
  PIECES,
  ROUND_NUMBERS,
  WIDE_NUMBERS,
  WIDE_STRINGS,
  WORDS,
} from "./samples.js";

const formatsByName = new Map<string, string[] | undefined>();

export function drawNumber(run: Run, place: Place): Value {
  const { random, numbers, request } = run;
  if (request.wide && random.chance(0.15))
    return random.chance(0.25) ? random.pick(NON_FINITE) : random.pick(WIDE_NUMBERS);
  const least = place.making ? 1 : 0;
  const number = specialNumber(run, place, least) ?? least + random.below(run.range + 1 - least);
  // A value that one rule allows, such as -5, may be illegal elsewhere.
  if (Number.isInteger(number) && number >= 0) numbers.push(number);
  return number;
}

function specialNumber(run: Run, { literals, difficulty }: Place, least: number): number | undefined {
  const { random, numbers, request, subject } = run;
  const near = (literal: number): number => literal + random.pick([0, 0, 1, -1]);
  const allowed = (number: number, floor: number): number | undefined =>
    number >= floor && number <= request.largest ? number : undefined;

  if (difficulty > 1 && random.chance(0.5)) return random.pick(WIDE_NUMBERS.slice(0, 8));
  if (literals?.numbers.length && random.chance(difficulty > 0 ? 0.6 : 0.2)) {
    const literal = random.pick(literals.numbers);
    const inside = random.chance(0.3)
      ? literal + random.pick([random.below(run.range), random.pick(ROUND_NUMBERS)])
      : near(literal);
    return Number.isInteger(literal) ? allowed(inside, literal < 0 ? literal - 1 : least) : literal;
  }
  if (difficulty > 0 && random.chance(0.15)) return random.pick(ROUND_NUMBERS);
  if (subject.literals.numbers.length > 0 && random.chance(difficulty > 0 ? 0.4 : run.literalRate)) {
    const literal = random.pick(subject.literals.numbers);
    return Number.isInteger(literal) ? allowed(near(literal), least) : undefined;
  }
  return numbers.length > 0 && random.chance(run.repeatRate) ? allowed(random.pick(numbers), least) : undefined;
}

/** A string in the format that its name suggests. It is code, so that shrinking keeps the format. */
export function drawFormatted({ random, request }: Run, { name, difficulty }: Place): Value | undefined {
  if (!formatsByName.has(name)) formatsByName.set(name, FORMATS.find(([pattern]) => pattern.test(name))?.[1]);
  const samples = formatsByName.get(name);
  if (!samples || ((difficulty > 0 || request.wide) && random.chance(0.5))) return undefined;
  const [first, drawn] = [samples[0], random.pick(samples)].map((text) => JSON.stringify(text));
  return code(drawn!, drawn === first ? undefined : code(first!));
}

export function drawString(run: Run, place: Place): string {
  const { random, request } = run;
  if (request.wide && random.chance(0.15)) return random.pick(WIDE_STRINGS);
  const text = specialString(run, place) ?? WORDS[random.below(run.range + 1)]!;
  if (text) run.strings.push(text);
  return text;
}

function specialString(run: Run, { literals, difficulty }: Place): string | undefined {
  const { random, strings, subject } = run;
  const around = (literal: string): string =>
    random.pick([literal, literal, `${literal}a`, `a${literal}`, `a${literal}b`]);
  if (literals?.strings.length && random.chance(difficulty > 0 ? 0.6 : 0.3))
    return around(random.pick(literals.strings));
  // The number in a rule for a string is likely to be its length.
  const { numbers } = literals?.numbers.length ? literals : subject.literals;
  const length =
    numbers.length > 0 && random.chance(difficulty > 0 ? 0.3 : run.literalRate / 4) ? random.pick(numbers) : 0;
  if (length >= 2 && length < 300) return random.pick(["a", "a", "A", "1"]).repeat(length + random.pick([0, 0, 1, -1]));
  if (difficulty > 0 && random.chance(0.5)) return random.pick(ALL_FORMATS);
  if (subject.literals.strings.length > 0 && random.chance(difficulty > 0 ? 0.4 : run.literalRate))
    return around(random.pick(subject.literals.strings)) || undefined;
  // A function has no state in which keys could collide, and is more likely to work on text.
  if (!subject.instance && random.chance(0.5)) {
    const pieces = [...PIECES, ...subject.literals.strings];
    return Array.from({ length: random.below(Math.min(run.range, 12) + 1) }, () => random.pick(pieces)).join("");
  }
  return strings.length > 0 && random.chance(run.repeatRate) ? random.pick(strings) : undefined;
}
