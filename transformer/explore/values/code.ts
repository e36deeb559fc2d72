// Values that are written out as an expression: literals, members of enums, templates and built-in objects.
import { printable } from "../../diagnostics/diagnostic.js";
import { type Code, type Value, code } from "../program/program.js";
import type { Casing, Shape } from "../subject/model.js";
import { drawAwkwardDate } from "./date.js";
import type { Drawing, Place } from "./drawing.js";
import { type Kind, access } from "./kind.js";
import { drawNumber } from "./number.js";
import { drawPlainString } from "./string.js";

type Template = Extract<Shape, { kind: "template" }>;

export function drawChoice(drawing: Drawing, { values, name, builtIn }: Extract<Shape, { kind: "choice" }>): Value {
  const [first] = values as [Code];
  if (builtIn && name === "Date" && drawing.random.chance(0.5)) return drawAwkwardDate(drawing, first);
  const value = drawing.random.pick(values);
  return value === first ? value : { ...value, simpler: first };
}

export function drawBigInt(drawing: Drawing, place: Place): Value {
  const number = drawNumber(drawing, place);
  return code(`${Number.isSafeInteger(number) ? number : 1}n`, code("1n"));
}

export const drawSymbol = ({ random }: Drawing): Value => code(`Symbol.for("${random.pick(["a", "b", "c"])}")`);

const CASINGS: Record<Casing, (text: string) => string> = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  Uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

/** It is code and no plain string, so that shrinking keeps it within its type. */
export function drawTemplate(drawing: Drawing, shape: Template, place: Place): Value {
  const [drawn, plainest] = [textFor(shape, drawing, place), textFor(shape, undefined, place)];
  return code(JSON.stringify(drawn), drawn === plainest ? undefined : code(JSON.stringify(plainest)));
}

/** The text of a template, of one of its parts or of a key. With no `drawing`, it is the plainest. */
export function textFor(shape: Shape, drawing: Drawing | undefined, place: Place): string {
  if (shape.kind === "number" || shape.kind === "bigint")
    return String(drawing?.random.below(drawing.habits.range + 1) ?? 0);
  if (shape.kind !== "template") return drawing ? drawPlainString(drawing, place) : "a";
  const parts = shape.parts.map((part) => textFor(part, drawing, place));
  const text = shape.texts.map((each, index) => each + (parts[index] ?? "")).join("");
  return shape.casing ? CASINGS[shape.casing](text) : text;
}

const compiled = new Map<string, () => unknown>();

function evaluate(text: string): unknown {
  if (compiled.size > 5000) compiled.clear();
  if (!compiled.has(text)) compiled.set(text, new Function(`"use strict"; return ${text}`) as () => unknown);
  return compiled.get(text)!();
}

export const codeKind: Kind<Code> = {
  *simpler({ simpler }, inner) {
    if (simpler !== undefined) yield* [...inner(simpler), simpler];
  },
  weigh: ({ simpler }, inner) => 1 + (simpler === undefined ? 0 : inner(simpler)),
  build: ({ text }) => evaluate(text),
  print({ member, text, needsCast }, names) {
    if (member?.of !== undefined) return names.exported(member.of) + access(member.name);
    const unhidden = text.replace(/^(new )?([A-Z]\w*)(?=[(.])/, (_, start = "", name) => start + names.global(name));
    if (!names.typed || !(member || needsCast)) return printable(unhidden);
    return `${needsCast ? `(${printable(unhidden)})` : printable(unhidden)} as never`;
  },
};

export const booleanKind: Kind<boolean> = {
  simpler: (value) => (value ? [false] : []),
  weigh: (value) => 2 + Number(value),
  build: (value) => value,
  print: (value) => String(value),
};
