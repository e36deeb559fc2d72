// Loads the user's code into a child process.
import type { Subject } from "../subject/model.js";
import type { Constraint } from "../values/constraint.js";
import type { Contracts } from "../values/contracts.js";
import { loadContracts } from "./contracts.js";
import { describeThrown } from "./errors.js";
import type { Maker } from "./invoke.js";
import { constraintOf } from "./schemas.js";
import { settle } from "./settle.js";
import type { World } from "./world.js";

export interface Modules {
  subject: Subject;
  /** The bundle that has the subject's modules, and the setup module if there is one. */
  code: string;
  setup: string | undefined;
}

export interface Loaded {
  /** The value of each of the subject's `exports`. It is `undefined` for one whose module cannot be loaded. */
  exports: unknown[];
  /** The user's makers, by the name of a type or a parameter. */
  make: Map<string, Maker>;
  constraints: (Constraint | undefined)[];
  contracts: Contracts;
  /** Loads a new copy of the modules, with none of this one's state. Node never frees one, so their number is limited. */
  again(): Promise<Loaded>;
  copiesLeft: number;
}

/** In characters of source. */
const ROOM_FOR_COPIES = 20_000_000;
/** The real milliseconds for which to await a module. */
const PATIENCE = 3000;

type Namespace = Record<string, unknown> & { default?: Record<string, unknown> };

interface Bundle {
  modules: Record<string, (() => Promise<Namespace>) | undefined>;
  schema(file: string, source: string): unknown;
}

/** Runs the setup module and the subject's, or says why one of them cannot be loaded. */
export async function load(modules: Modules, world: World, copy = 0): Promise<Loaded | string> {
  const { code, setup, subject } = modules;
  const refusal = (file: string, error: unknown): string =>
    `${file === setup ? "The setup module" : "Its module"} threw on import: ${describeThrown(error).text}`;
  let bundle: Bundle;
  try {
    bundle = await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}#${copy}`);
  } catch (error) {
    return refusal(subject.file, error);
  }

  const namespaces = new Map<string, Namespace>();
  for (const file of new Set([setup ?? [], subject.file, subject.exports.map(({ file }) => file)].flat())) {
    const settled = await settle(bundle.modules[file]?.() ?? Promise.resolve({}), world, PATIENCE);
    if ("value" in settled) namespaces.set(file, settled.value as Namespace);
    // Any other module only makes arguments, and there may be other ways to make those.
    else if (file === setup || file === subject.file)
      return refusal(file, "error" in settled ? settled.error : new Error("An `await` at its top never settled"));
  }
  // It is the modules that took real time, and no call.
  if (copy === 0) world.waitedForReal = false;
  const exports = subject.exports.map(({ file, exported }) => {
    const namespace = namespaces.get(file) ?? {};
    if (exported === "*") return namespace;
    return exported === "" ? namespace.default : (namespace[exported] ?? namespace.default?.[exported]);
  });

  const given = setup === undefined ? undefined : namespaces.get(setup)!;
  const make = new Map(Object.entries((given?.make ?? given?.default?.make ?? {}) as Record<string, Maker>));
  for (const [name, maker] of make)
    if (typeof maker !== "function") return `In the setup module, make.${name} is not a function`;
  const loaded: Loaded = {
    exports,
    make,
    constraints: subject.schemas.map(({ file, source }) => constraintOf(bundle.schema(file, source))),
    contracts: loadContracts(subject.contracts, exports),
    async again() {
      const next = await load(modules, world, copy + 1);
      return typeof next === "string" ? { ...loaded, copiesLeft: 0 } : next;
    },
    copiesLeft: Math.min(3000, Math.max(2, ROOM_FOR_COPIES / code.length)) - copy,
  };
  return loaded;
}
