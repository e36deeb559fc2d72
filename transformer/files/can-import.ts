import { createRequire } from "node:module";
import path from "node:path";
import { findUp } from "./find-up.js";

/** Whether `file` can import this package by its name. One in a workspace cannot, if only a sibling depends on it. */
export function canImportPackage(file: string): boolean {
  // Not by `require`, which also looks in NODE_PATH. pnpm sets that, and bundlers ignore it.
  if (!process.versions.pnp) return findUp(path.dirname(file), "node_modules/validated-by") !== undefined;
  try {
    return !!createRequire(file).resolve("validated-by/runtime");
  } catch {
    return false;
  }
}
