import fs from "node:fs";
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { DiagnosticError, diagnose } from "../diagnostics/diagnostic.js";
import { createSource } from "../source/source.js";
import { readOrExplain } from "./read-or-explain.js";

/** Loaded on demand, and by `require`: the package's ES build does not run in Node. */
export const jsonc = (): typeof Jsonc => createRequire(import.meta.filename)("jsonc-parser") as typeof Jsonc;

/** The object in a config file, which may have comments, trailing commas and a byte-order mark. */
export function readJson(
  file: string,
  text = readOrExplain(file, () => fs.readFileSync(file, "utf8")),
): Record<string, unknown> {
  const errors: Jsonc.ParseError[] = [];
  const settings = { allowTrailingComma: true, allowEmptyContent: true };
  const value: unknown = jsonc().parse(text.replace(/^\uFEFF/, " "), errors, settings) ?? {};
  const [first] = errors;
  if (!first && typeof value === "object" && !Array.isArray(value)) return value as Record<string, unknown>;

  const { offset = 0, length = 0 } = first ?? {};
  const place = createSource(text, file).place({ start: offset, end: offset + length });
  const fault = first ? jsonc().printParseErrorCode(first.error) : "ObjectExpected";
  throw new DiagnosticError([diagnose(place, "brokenJson", fault.replace(/\B[A-Z]/g, " $&").toLowerCase())]);
}
