// The shapes that need no type to describe them. There is one of each, so `===` compares them,
// but not in a child process, which has copies.
import type { Made, Shape } from "./model.js";
import { type Code, UNDEFINED, code } from "../program/program.js";

export const NUMBER: Shape = { kind: "number" };
export const STRING: Shape = { kind: "string" };
export const BOOLEAN: Shape = { kind: "boolean" };
export const ANY: Shape = { kind: "any" };
export const UNKNOWN: Shape = { kind: "any", declared: true };
export const BIGINT: Shape = { kind: "bigint" };
export const VOID: Shape = { kind: "choice", values: [UNDEFINED] };
export const NULL: Shape = { kind: "choice", values: [code("null")] };

export const choice = (...texts: string[]): Shape => ({ kind: "choice", values: texts.map((text) => code(text)) });
export const arrayOf = (item: Shape): Shape => ({ kind: "list", form: "array", item });
export const made = (name: string): Made => ({ kind: "made", name, makers: [], members: [] });
export const unmakeable = (name: string, cause: string): Made => ({ ...made(name), cause });
export const NEVER: Shape = unmakeable("never", "it has no values");
export const literals = (...values: (string | number)[]): Shape => ({
  kind: "choice",
  values: values.map((literal) => ({ ...code(JSON.stringify(literal)), literal })),
});
export const callback = (returns: Shape = NUMBER): Shape => ({
  kind: "function",
  parameters: [{ name: "x", shape: NUMBER, optional: false }],
  returns,
  pair: false,
});

export const isNothing = ({ text }: Code): boolean => text === "undefined" || text === "null";
export const isNullish = (shape: Shape): boolean => shape.kind === "choice" && shape.values.every(isNothing);
