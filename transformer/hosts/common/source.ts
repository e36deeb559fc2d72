import fs from "node:fs";

/** The text of a file, or `undefined` for an id that names no file on the disk. */
export function readSource(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** Whether a file is plainly CommonJS. Bundlers that load everything else as a module ask this. */
export function looksLikeCommonJs(code: string, file: string): boolean {
  return /\.c[jt]s$/i.test(file) || /\brequire\s*\(|\bmodule\.exports\b|\bexports\.[\w$]+\s*=/.test(code);
}
