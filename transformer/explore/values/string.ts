// Strings: short words that collide, texts with punctuation, and what a rule or a name asks for.
import { type Value, code } from "../program/program.js";
import { FORMAT_SAMPLES, hintOf } from "../subject/guesses.js";
import { type Constraint, listedIn } from "./constraint.js";
import type { Drawing, Place } from "./drawing.js";
import { type Kind, quote } from "./kind.js";
import { stringMatching } from "./pattern.js";

/** The first few are used by runs with a small range. They share prefixes, and differ in case. */
const WORDS = "a b c ab A abc ba d ac B bc abd e f ca cab g h aa aaa Ab i j bb k abcd l m n o p".split(" ");
const LETTERS = ["a", "a", "b", "c", "A", "B", "1", "2", "0", "ab", "Ab"];
const PUNCTUATION = [..."   --..//__,,:;=&?#%+*@!$'\"\\()[]{}<>|~^\n\t"];
const BEYOND_ASCII = ["é", "e\u0301", "ß", "İ", "漢", "😀", "😁"];
const WIDE = [
  "",
  "a".repeat(300),
  ...` | a |\n|0|-1|__proto__|constructor|é|e\u0301|😀|ß|\\|"|a,b|a/b|.|$&`.split("|"),
];
/** For a member that rejects the usual strings, and whose rules do not say what it wants. */
const FORMATTED = [
  ...FORMAT_SAMPLES,
  ..."1|42|12345|AB|ABC|A1|ABC-123|/a|/a/b|1.2.3|#ff0000|12:30|Ann Lee|Password-123456".split("|"),
];
/** The formats that a schema may name without giving a pattern. */
const PATTERNS: Record<string, string | undefined> = {
  email: "[a-c]{1,3}@example\\.com",
  uri: "https://example\\.com/[a-c]{0,2}",
  url: "https://example\\.com/[a-c]{0,2}",
  uuid: "00000000-0000-4000-8000-00000000000[1-4]",
  date: "2025-0[1-3]-[0-2][1-8]",
  "date-time": "2025-0[1-3]-[0-2][1-8]T12:00:00Z",
};

export function drawString(drawing: Drawing, place: Place): Value {
  const { random, limits, strings, habits } = drawing;
  if (place.constraint) {
    const fitting = strings.length > 0 && random.chance(habits.repeatRate / 2) ? random.pick(strings) : undefined;
    const asked = fitting ?? stringFor(drawing, place.constraint);
    if (asked !== undefined) return (strings.push(asked), asked);
  }
  const { samples } = hintOf(place.name);
  if (!samples || ((place.difficulty > 0 || limits.wide) && random.chance(0.5))) return drawPlainString(drawing, place);
  // It is code, so that shrinking keeps the format.
  const [first, drawn] = [JSON.stringify(samples[0]), JSON.stringify(random.pick(samples))];
  return code(drawn, drawn === first ? undefined : code(first));
}

export function drawPlainString(drawing: Drawing, place: Place): string {
  const { random, limits, habits } = drawing;
  if (limits.wide && random.chance(0.15)) return random.pick(WIDE);
  const text = specialString(drawing, place) ?? WORDS[random.below(habits.range + 1)]!;
  if (text) drawing.strings.push(text);
  drawing.lengths.push(text.length);
  return text;
}

/** A string that the rules, the source or the run so far suggest, or a text. */
function specialString(drawing: Drawing, { literals, difficulty }: Place): string | undefined {
  const { random, strings, subject, habits } = drawing;
  const around = (literal: string): string =>
    random.pick([literal, literal, `${literal}a`, `a${literal}`, `a${literal}b`]);
  if (literals?.strings.length && random.chance(difficulty > 0 ? 0.6 : 0.3))
    return around(random.pick(literals.strings));
  // The number in a rule for a string is likely to be its length.
  const { numbers } = literals?.numbers.length ? literals : subject.literals;
  const length =
    numbers.length > 0 && random.chance(difficulty > 0 ? 0.3 : habits.literalRate / 4) ? random.pick(numbers) : 0;
  if (length >= 2 && length < 300) return random.pick(["a", "a", "A", "1"]).repeat(length + random.pick([0, 0, 1, -1]));
  if (difficulty > 0 && random.chance(0.4)) return random.pick(FORMATTED);
  if (subject.literals.strings.length > 0 && random.chance(difficulty > 0 ? 0.4 : habits.literalRate))
    return around(random.pick(subject.literals.strings)) || undefined;
  if (strings.length > 0 && random.chance(habits.repeatRate)) return random.pick(strings);
  return random.chance(habits.textRate) ? drawText(drawing) : undefined;
}

/** The texts of one run are made of only a few pieces, so that each piece is likely to come twice, or at an end. */
function drawText({ random, habits, subject, limits }: Drawing): string {
  const { strings } = subject.literals;
  const some = (from: string[], amount: number): string[] => Array.from({ length: amount }, () => random.pick(from));
  const pieces = (habits.pieces ??= [
    ...some(LETTERS, 1 + random.below(3)),
    ...some(PUNCTUATION, random.below(4)),
    ...some(BEYOND_ASCII, limits.wide ? random.below(3) : 0),
    ...some(strings, strings.length > 0 ? random.below(4) : 0),
  ]);
  // A class may rightly take the empty string for no key at all.
  return some(pieces, Math.max(subject.instance ? 1 : 0, random.below(habits.range + 1))).join("");
}

function stringFor({ random, habits }: Drawing, constraint: Constraint): string | undefined {
  const listed = listedIn(constraint, random, (value) => typeof value === "string");
  if (listed !== undefined) return listed;
  const { minLength = 0, maxLength = Infinity, format = "", allOf = [] } = constraint;
  // Several patterns, such as those for a password, are often met by one match of each in a row.
  const parts = allOf.length > 1 && random.chance(0.5) ? allOf : [constraint];
  const matches = parts.flatMap(
    ({ pattern = PATTERNS[format], flags = "" }) => (pattern && stringMatching(pattern, flags, random)) ?? [],
  );
  if (matches.length > 0) return matches.join("").padEnd(minLength, "a");
  if (minLength === 0 && maxLength === Infinity) return undefined;
  const length = maxLength < 300 && random.chance(0.2) ? maxLength : minLength;
  return WORDS[random.below(habits.range + 1)]!.padEnd(length, "a").slice(0, maxLength);
}

/** The plainest character of the same class. */
const plainest = (character: string): string =>
  /[a-z]/.test(character) ? "a" : /[A-Z]/.test(character) ? "A" : /\d/.test(character) ? "0" : character;

/** Lower-case letters come first, then capitals, then digits. */
function rankOf(character: string): number {
  const index = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789".indexOf(character);
  return index < 0 ? 70 : index;
}

export const stringKind: Kind<string> = {
  *simpler(value) {
    const characters = Array.from(value);
    const { length } = characters;
    yield* ["a", "b", "c"].filter((each) => each !== value);
    if (length > 3) yield* [characters.slice(0, length / 2).join(""), characters.slice(length / 2).join("")];
    const places = [...characters.keys()].slice(0, 40);
    for (const size of length > 2 ? [1, 2] : length > 1 ? [1] : [])
      for (const index of places) yield characters.toSpliced(index, size).join("");
    yield characters.map(plainest).join("");
    for (const index of length > 1 ? places : [])
      for (const plain of new Set(["a", plainest(characters[index]!)]))
        if (plain !== characters[index]) yield characters.with(index, plain).join("");
  },
  weigh: (value) => Array.from(value).reduce((sum, character) => sum + 1 + rankOf(character) / 1000, 2),
  build: (value) => value,
  print: quote,
};
