/** Stands as a string in every rewritten file, and nowhere in the runtime, so that checks can be found in any output. */
export const MARKER = "validated-by:checks@1";

const asString = new RegExp(`(?<=["'\`])${MARKER}`, "g");
const asArgument = new RegExp(`checks[\\w$]*\\)?\\(["'\`]${MARKER}`);

/** Where the marker starts a string in `output`. No compiler or minifier changes that, though one may comment it out. */
export function markerOffsets(output: string): number[] {
  return [...output.matchAll(asString)].map(({ index }) => index);
}

/** Whether the output of a compiler or a bundler holds checks. */
export function holdsChecks(output: string | Buffer): boolean {
  return output.includes(MARKER) && markerOffsets(output.toString()).length > 0;
}

/**
 * Whether an input has its checks already, as it does behind a plugin that is listed twice or after an earlier build.
 * Stricter than `holdsChecks`, since a source file that only names the marker must still be rewritten.
 */
export function isRewritten(code: string): boolean {
  return code.includes(MARKER) && asArgument.test(code);
}
