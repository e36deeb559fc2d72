import path from "node:path";
import { toolchain } from "./toolchain.ts";

/** Gives a function that gives one release of Node in toolchains/nodes, as a shell word. */
export const release = (version: string) => () =>
  JSON.stringify(path.join(toolchain("nodes"), `node_modules/node-${version}/bin/node`));
