// The entry that built code imports.
import { shared } from "./shared.js";

/**
 * Makes the object through which one class or function reaches the runtime. Its argument is the marker that
 * `validated-by verify` looks for. Rewritten code is not type-checked, so the result has no useful type.
 */
export const checks: (marker: string) => any = shared.checks;

/** For `validated-by explore`, which sees each violation before it is worded, and compares states. */
export const { intercept, privateFields } = shared;
export { standingOf } from "./standing.js";
export { stub } from "./stub.js";

export { decimals, keys, max, min, required } from "./rules/built-ins.js";
