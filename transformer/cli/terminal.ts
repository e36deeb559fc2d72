import path from "node:path";
import { type Diagnostic, printable } from "../diagnostics/diagnostic.js";
import { relativePath } from "../files/paths.js";

type Stream = Pick<NodeJS.WriteStream, "isTTY" | "write">;

const styles = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export function usesColour(stream: Stream = process.stdout, env: NodeJS.ProcessEnv = process.env): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !/^(0|false)$/.test(env.FORCE_COLOR);
  return stream.isTTY === true && env.TERM !== "dumb";
}

export function paint(style: keyof typeof styles, text: string, stream: Stream = process.stdout): string {
  return usesColour(stream) ? `\u001b[${styles[style]}m${text}\u001b[0m` : text;
}

export function print(text = "", stream: Stream = process.stdout): void {
  stream.write(`${text}\n`);
}

/** A path as the user would type it, and safe to print. */
export function shownPath(file: string): string {
  return printable(path.isAbsolute(file) ? relativePath(process.cwd(), file) || "." : file);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], stream: Stream = process.stderr): void {
  for (const { file, line, column, start, length, severity, code, message, help } of diagnostics) {
    const wholeFile = start === 0 && length === 0;
    const place = paint("cyan", shownPath(file), stream) + (wholeFile ? "" : `:${line}:${column}`);
    const label = paint(severity === "error" ? "red" : "yellow", severity, stream);
    print(`${place} - ${label} ${paint("dim", `${code}:`, stream)} ${message}\n  help: ${help}`, stream);
  }
}

/** `1 file`, `2 files`. */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** Rows of two columns, aligned. */
export function table(rows: [string, string][], indent = "  "): string {
  const width = rows.reduce((widest, [left]) => Math.max(widest, left.length), 0);
  return rows.map(([left, right]) => `${indent}${left.padEnd(width)}  ${right}`).join("\n");
}
