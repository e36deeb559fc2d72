import { type Problem, catalogue } from "./catalogue.js";

/** A problem with a tag, a file or an option. */
export interface Diagnostic {
  /** Stable, such as `VB1001`. */
  code: string;
  severity: "error" | "warning";
  message: string;
  /** One line that says what to do. */
  help: string;
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 code units. */
  column: number;
  /** The offset in the file's text. */
  start: number;
  length: number;
  /** The edits that the help suggests. Each is a whole alternative. */
  fixes?: Fix[];
}

/** Replaces `length` characters of the file, from the offset `start`, with `text`. */
export interface Fix {
  title: string;
  start: number;
  length: number;
  text: string;
}

export const isError = ({ severity }: Diagnostic): boolean => severity === "error";

export type Place = Pick<Diagnostic, "file" | "line" | "column" | "start" | "length" | "fixes">;

/** The place of a problem that belongs to a whole file. */
export function topOf(file: string): Place {
  return { file, line: 1, column: 1, start: 0, length: 0 };
}

export function diagnose(place: Place, ...[name, ...details]: Problem): Diagnostic {
  const { code, severity, text } = catalogue[name];
  const [message, help] = (text as (...details: unknown[]) => [string, string])(...details);
  return { code, severity, message: printable(message), help: printable(help), ...place };
}

/** The text for a host that shows the place and the severity itself. */
export function describe({ code, message, help }: Diagnostic): string {
  return `${message} [${code}]\n  help: ${help}`;
}

/** The text for a host that shows nothing itself. */
export function format({ file, line, column, severity, code, message, help }: Diagnostic): string {
  return `${printable(file)}:${line}:${column} - ${severity} ${code}: ${message}\n  help: ${help}`;
}

/** Thrown where a host has no better channel for errors. */
export class DiagnosticError extends Error {
  override name = "DiagnosticError";
  readonly code: string | undefined;

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map(format).join("\n"));
    this.code = diagnostics[0]?.code;
  }
}

/** Escapes what a terminal would act on or reorder, so that a user's text stays text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
