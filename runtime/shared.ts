import { Site } from "./site.js";
import { isValidated, validate } from "./classes/manual.js";
import { configure, readEnvironment } from "./settings.js";
import { hide } from "./values.js";

const own = { checks: (_marker?: string): Site => new Site(), configure, isValidated, validate };
const KEY = Symbol.for("validated-by.runtime.1");

function share(): typeof own {
  const first = (globalThis as { [KEY]?: typeof own })[KEY];
  if (first) return first;
  readEnvironment();
  hide(globalThis, KEY, own);
  return own;
}

/** Whichever copy of the runtime loads first serves them all, so that all state is in one place. */
export const shared: typeof own = /* @__PURE__ */ share();
