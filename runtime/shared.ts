// A process can hold several copies of the runtime: both module formats, several bundles, or two releases.
import type { Settings } from "./base/settings.js";
import { hide } from "./base/values.js";
import { configure, readEnvironment } from "./configure.js";
import { Contract } from "./contract.js";
import { privateFields } from "./report/contents.js";
import { intercept } from "./report/report.js";
import { isValidated, validate } from "./validate.js";
import { serveVersion1 } from "./version-1.js";

const own = {
  checks: (_marker?: string): Contract => new Contract(),
  configure,
  intercept,
  isValidated,
  privateFields,
  validate,
};
type Runtime = typeof own;

/** Where release 0.1.0 looks for the copy that serves it, and where later releases do. */
const FIRST_KEY = Symbol.for("validated-by.runtime.1");
const KEY = Symbol.for("validated-by.runtime.2");

function share(): Runtime {
  const { [KEY]: loaded, [FIRST_KEY]: older } = globalThis as { [KEY]?: Runtime; [FIRST_KEY]?: Runtime };
  if (loaded) return loaded;
  readEnvironment();
  serveVersion1();
  const runtime = older ? beside(older) : own;
  hide(globalThis, KEY, runtime);
  hide(globalThis, FIRST_KEY, runtime);
  return runtime;
}

/** Release 0.1.0 loaded first, and cannot serve newer code. It goes on checking the classes that it has. */
function beside(older: Runtime): Runtime {
  return {
    ...own,
    configure(given: Settings) {
      configure(given);
      const { untracked: _unknownToIt, ...known } = given;
      older.configure(known);
    },
    isValidated: (subject) => isValidated(subject) || older.isValidated(subject),
    validate(self) {
      older.validate(self);
      validate(self);
    },
  };
}

/** Whichever copy loads first serves them all, so that all state is in one place. */
export const shared: Runtime = /* @__PURE__ */ share();
