import type { Job } from "../protocol.js";
import { describeError } from "./errors.js";
import { settle } from "./settle.js";
import type { World } from "./world.js";

export interface Loaded {
  /** The value of each of the subject's `exports`. */
  exports: unknown[];
  /** The user's makers, by the name of a type. */
  make: Map<string, () => unknown>;
  /** Loads a new copy of the modules, with none of this one's state. Node never frees one, so their number is limited. */
  again(): Promise<Loaded>;
  copiesLeft: number;
}

/** In characters of source. */
const ROOM_FOR_COPIES = 20_000_000;

type Namespace = Record<string, unknown> & { default?: Record<string, unknown> };

/** Runs the setup module and the subject's, or says why one of them cannot be loaded. */
export async function load(job: Job, world: World, copy = 0): Promise<Loaded | string> {
  const { code, files, setup, subject } = job;
  const imported = async (promise: Promise<unknown>): Promise<unknown> => {
    const settled = await settle(promise, world, 3000);
    if ("pending" in settled) throw new Error("An `await` at the top of a module never settled");
    if ("error" in settled) throw settled.error;
    return settled.value;
  };
  const namespaces = new Map<string, Namespace>();
  let current = subject.file;
  try {
    const url = `data:text/javascript;base64,${Buffer.from(code).toString("base64")}#${copy}`;
    const { modules } = (await import(url)) as { modules: (() => Promise<Namespace>)[] };
    for (const [index, file] of files.entries())
      namespaces.set((current = file), (await imported(modules[index]!())) as Namespace);
  } catch (error) {
    return `${current === setup ? "The setup module" : "Its module"} threw on import: ${describeError(error)}`;
  }

  const exports = subject.exports.map(({ file, exported }) => {
    const namespace = namespaces.get(file)!;
    return exported === "" ? namespace.default : (namespace[exported] ?? namespace.default?.[exported]);
  });
  const given = setup === undefined ? undefined : namespaces.get(setup)!;
  const make = new Map(Object.entries((given?.make ?? given?.default?.make ?? {}) as Record<string, () => unknown>));
  for (const [name, maker] of make)
    if (typeof maker !== "function") return `In the setup module, make.${name} is not a function`;
  const again = async (): Promise<Loaded> => {
    const next = await load(job, world, copy + 1);
    return typeof next === "string" ? { ...loaded, copiesLeft: 0 } : next;
  };
  const loaded = {
    exports,
    make,
    again,
    copiesLeft: Math.min(3000, Math.max(2, ROOM_FOR_COPIES / code.length)) - copy,
  };
  return loaded;
}
