/**
 * The options of a test that repeats, with a further release, host or library, what another test covers, or whose
 * toolchain is too slow to install. CI leaves these out to stay within half an hour on two cores, so any code of ours
 * that they reach needs a test that CI does run.
 */
export const WIDE = { tags: ["wide"] };
