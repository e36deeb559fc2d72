import { code } from "../program.js";

export const WIDE_NUMBERS = [
  -1,
  -2,
  -7,
  0.5,
  0.1,
  0.2,
  2.5,
  -0.5,
  1e-7,
  255,
  256,
  65_536,
  2 ** 31,
  2 ** 32,
  2 ** 53 - 1,
  1e21,
];
export const NON_FINITE = ["NaN", "Infinity", "-Infinity", "-0"].map((text) => code(text));
export const WIDE_STRINGS = [
  "",
  " ",
  " a ",
  "\n",
  "0",
  "-1",
  "__proto__",
  "constructor",
  "é",
  "e\u0301",
  "😀",
  "ß",
  "\\",
  '"',
  "a,b",
  "a/b",
  ".",
  "$&",
  "a".repeat(300),
];
/** The first few are used by runs with a small range. They share prefixes, and differ in case. */
export const WORDS = "a b c ab A abc ba d ac B bc abd e f ca cab g h aa aaa Ab i j bb k abcd l m n o p".split(" ");
export const PIECES = ["a", "a", "b", "c", "A", "B", " ", " ", "-", "1", "2"];
export const ROUND_NUMBERS = [18, 50, 64, 99, 100, 200, 365, 500, 1000];

/** Strings in common formats, each for the parameters whose name suggests it. */
export const FORMATS: [name: RegExp, samples: string[]][] = [
  [/e-?mail/i, ["ann@example.com", "bob@example.com", "Ann@Example.com"]],
  [/(^|[a-z_])(url|URL|Url|href)$/, ["https://example.com/", "https://example.com/a"]],
  [/^currency/i, ["EUR", "USD"]],
  [/^(date|day)$|Date$/, ["2025-01-15", "2025-01-16", "2025-03-01"]],
  [/uuid/i, ["00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002"]],
];
const OTHER_FORMATS = [
  "1",
  "42",
  "12345",
  "AB",
  "ABC",
  "A1",
  "ABC-123",
  "/a",
  "/a/b",
  "1.2.3",
  "#ff0000",
  "12:30",
  "Ann Lee",
  "Password-123456",
];
export const ALL_FORMATS = [...FORMATS.flatMap(([, samples]) => samples), ...OTHER_FORMATS];
