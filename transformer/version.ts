import fs from "node:fs";
import path from "node:path";

/** This package's version. The path is that from dist/esm/transformer or dist/cjs/transformer. */
export function version(): string {
  const manifest = fs.readFileSync(path.join(import.meta.dirname, "../../../package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
