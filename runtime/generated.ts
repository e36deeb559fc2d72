// The entry that rewritten code imports.
import { shared } from "./shared.js";

/**
 * Makes the object through which one class or function reaches the runtime. Its argument is the marker that
 * `validated-by verify` looks for. Rewritten code is not type-checked, so the result has no useful type.
 */
export const checks: (marker: string) => any = shared.checks;

export { decimals, keys, max, min, required } from "./rules/built-ins.js";
