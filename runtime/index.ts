import type { Settings } from "./base/settings.js";
import { shared } from "./shared.js";

export { ViolationError } from "./base/violation-error.js";
export { decimals, keys, max, min, required } from "./rules/built-ins.js";
export type { Settings };
export type { Call, Kind, Validator, Verdict, When } from "./base/types.js";

/** Checks an object's invariants now. It does nothing to an object that has none, and so nothing in production. */
export const validate: (object: object) => void = shared.validate;

/** Whether a class, or an object's class, carries checks in this build. */
export const isValidated: (classOrObject: unknown) => boolean = shared.isValidated;

/** Changes the settings that are given, for the whole process. `undefined` turns one off. */
export const configure: (settings: Settings) => void = shared.configure;
