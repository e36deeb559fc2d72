// The runtime, as a child process uses it. Each of its two entries holds a copy, and the first to load serves both. That
// must be the one that has `standingOf`, so all of run/ imports them through this file.
export { intercept, privateFields, standingOf } from "../../../runtime/generated.js";
export { ViolationError, configure, validate } from "../../../runtime/index.js";
