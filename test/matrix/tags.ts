/**
 * The options of a test that repeats, with a further release, host or library, what another test covers.
 * CI leaves these out to stay within half an hour on two cores, so no feature may rely on them alone.
 */
export const WIDE = { tags: ["wide"] };
