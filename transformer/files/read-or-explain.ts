import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";

/** Runs `read`, and turns its failure into a plain message about `file`. */
export function readOrExplain<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new DiagnosticError([diagnose(topOf(file), "unreadable", code === "ENOENT" ? "it does not exist" : message)]);
  }
}
