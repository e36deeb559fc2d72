import fs from "node:fs";
import path from "node:path";

/** This package's version. The path is that from dist/esm/transformer/files or its twin in dist/cjs. */
export function version(): string {
  const manifest = fs.readFileSync(path.join(import.meta.dirname, "../../../../package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
