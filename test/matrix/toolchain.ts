import path from "node:path";
import { inject } from "vitest";

/**
 * The folder in which a toolchain of toolchains/ is installed beside the packed package: the second argument of
 * `createProject`. In "typescript-6", `node` is Node 24.
 */
export function toolchain(name: string): string {
  return path.join(inject("toolchains"), name);
}

/** The packed package that every toolchain has installed. */
export const tarball = (): string => inject("tarball");

/** Node 24 as a shell word, for use in any toolchain. */
export const node24 = () => JSON.stringify(path.join(toolchain("typescript-6"), "node_modules/.bin/node"));
