/** Stands as a string in every rewritten file, and nowhere in the runtime, so that `verify` can find checks. */
export const MARKER = "validated-by:checks@1";

const markerCall = new RegExp(`checks[\\w$]*\\)?\\(["'\`]${MARKER}`);

/** Checked code keeps its tags, and comes by again from a plugin that is listed twice or from an earlier build. */
export function isRewritten(code: string): boolean {
  return code.includes(MARKER) && markerCall.test(code);
}
