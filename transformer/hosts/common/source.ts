import fs from "node:fs";

// Taken once, because the Node host replaces it for a while.
const { readFileSync } = fs;

/** The text of a file, or `undefined` for an id that names no file on the disk. */
export function readSource(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}
