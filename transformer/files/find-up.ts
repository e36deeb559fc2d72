import fs from "node:fs";
import path from "node:path";

/** The nearest file called `name` in `folder` or above it. */
export function findUp(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  if (fs.existsSync(file)) return file;
  return folder === path.dirname(folder) ? undefined : findUp(path.dirname(folder), name);
}
