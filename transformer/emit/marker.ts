/** Stands as a string in every rewritten file, and nowhere in the runtime, so that `verify` can find checks. */
export const MARKER = "validated-by:checks@1";
