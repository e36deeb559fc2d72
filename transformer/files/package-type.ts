import path from "node:path";
import { findUp } from "./find-up.js";
import { jsonc } from "./jsonc.js";
import { readText } from "./text.js";

/** The `type` of the package that holds `file`. A broken package.json is left to the tool that runs the file to report. */
export function packageType(file: string): "module" | "commonjs" {
  const manifest = findUp(path.dirname(path.resolve(file)), "package.json");
  const fields = manifest ? (jsonc().parse(readText(manifest)) as { type?: unknown } | null | undefined) : undefined;
  return fields?.type === "module" ? "module" : "commonjs";
}
