// A process can hold several copies of the runtime: both module formats, several bundles, or two releases.
import type { Settings } from "./base/settings.js";
import { hide } from "./base/values.js";
import { configure, readEnvironment } from "./configure.js";
import { Contract } from "./contract.js";
import { serveOlderProtocols } from "./older-protocols.js";
import { privateFields } from "./report/contents.js";
import { intercept } from "./report/report.js";
import { isValidated, validate } from "./validate.js";

const own = {
  checks: (_marker?: string): Contract => new Contract(),
  configure,
  intercept,
  isValidated,
  privateFields,
  validate,
};
type Runtime = typeof own;

/** Where the runtime of each version of the protocol, oldest first, looks for the copy that serves it. */
const KEYS = [1, 2, 3].map((version) => Symbol.for(`validated-by.runtime.${version}`));

function share(): Runtime {
  const [first, second, loaded] = KEYS.map((key) => (globalThis as Record<symbol, Runtime | undefined>)[key]);
  if (loaded) return loaded;
  readEnvironment();
  serveOlderProtocols();
  const runtime = second ? beside(second, []) : first ? beside(first, ["untracked"]) : own;
  for (const key of KEYS) hide(globalThis, key, runtime);
  return runtime;
}

/** An older runtime loaded first, and cannot serve newer code. It goes on checking the classes that it has. */
function beside(older: Runtime, unknownToIt: string[]): Runtime {
  return {
    ...own,
    configure(given: Settings) {
      configure(given);
      const known = Object.entries(given).filter(([name]) => !["alreadyInvalid", ...unknownToIt].includes(name));
      older.configure(Object.fromEntries(known));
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
