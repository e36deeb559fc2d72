import path from "node:path";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { type Options, assertOptions } from "../../options/options.js";

export interface NodeProject {
  root: string;
  options: Options;
}

/** `--import` takes no options, so they stand under `"validatedBy"` in the nearest package.json. */
export function findProject(folder: string): NodeProject {
  const file = findUp(folder, "package.json");
  if (!file) return { root: folder, options: {} };
  const { validatedBy: options = {} } = readJson(file) as { validatedBy?: Options };
  assertOptions(options, file);
  return { root: path.dirname(file), options };
}
