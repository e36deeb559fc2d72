/** Stands as a string in every rewritten file, and nowhere in the runtime, so that checks can be found in any output. */
export const MARKER = "validated-by:checks@1";

/** A tool that limits the length of lines may split a string anywhere, with a backslash before the line break. */
const GAP = String.raw`(?:\\\r?\n)*`;
const split = [...MARKER].join(GAP);
const asString = new RegExp(`["'\`]${GAP}${split}`, "g");
const asArgument = new RegExp(`checks[\\w$]*\\)?\\(\\s*["'\`]${GAP}${split}`);

const mayHoldMarker = (text: string | Buffer): boolean =>
  [MARKER, "\\\n", "\\\r\n"].some((part) => text.includes(part));

/** Where the marker starts a string in `output`. No compiler or minifier changes that, though one may comment it out. */
export function markerOffsets(output: string): number[] {
  return [...output.matchAll(asString)].map(({ index }) => index);
}

/** Whether the output of a compiler or a bundler holds checks. */
export function holdsChecks(output: string | Buffer): boolean {
  return mayHoldMarker(output) && markerOffsets(output.toString()).length > 0;
}

/**
 * Whether an input has its checks already, as it does behind a plugin that is listed twice or after an earlier build.
 * Stricter than `holdsChecks`, since a source file that only names the marker must still be rewritten.
 */
export function isRewritten(code: string): boolean {
  return mayHoldMarker(code) && asArgument.test(code);
}
