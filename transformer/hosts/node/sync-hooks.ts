import Module, { type LoadFnOutput } from "node:module";
import type { LoadContext } from "./load.js";

export type NextLoad = (url: string, context: LoadContext) => LoadFnOutput;
export type SyncLoad = (url: string, context: LoadContext, next: NextLoad) => LoadFnOutput;

/** `module.registerHooks`, which came in Node 22.15, as it was before we wrapped it. */
export const { registerHooks } = Module as { registerHooks?: (hooks: { load: SyncLoad }) => { deregister(): void } };
