import path from "node:path";

/** The environment in which `fetch` reaches only this machine. */
export const OFFLINE = { NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, "offline.cjs"))}` };
