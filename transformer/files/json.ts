import type { ParseError } from "jsonc-parser";
import { DiagnosticError, diagnose } from "../diagnostics/diagnostic.js";
import { createSource } from "../source/source.js";
import { jsonc } from "./jsonc.js";
import { readOrExplain } from "./read-or-explain.js";
import { readText } from "./text.js";

/** The object in a config file, which may have comments and trailing commas, and may be UTF-16. */
export function readJson(file: string): Record<string, unknown> {
  const text = readOrExplain(file, () => readText(file));
  const errors: ParseError[] = [];
  const settings = { allowTrailingComma: true, allowEmptyContent: true };
  const value: unknown = jsonc().parse(text, errors, settings) ?? {};
  const [first] = errors;
  if (!first && typeof value === "object" && !Array.isArray(value)) return value as Record<string, unknown>;

  const { offset = 0, length = 0 } = first ?? {};
  const place = createSource(text, file).place({ start: offset, end: offset + length });
  const fault = first ? jsonc().printParseErrorCode(first.error) : "ObjectExpected";
  throw new DiagnosticError([diagnose(place, "brokenJson", fault.replace(/\B[A-Z]/g, " $&").toLowerCase())]);
}
