// Installs a folder's locked dependencies (this package's, by default) unless they are already there.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const folder = path.resolve(import.meta.dirname, "..", process.argv[2] ?? ".");
const modified = (file) => fs.statSync(path.join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// `npm ci` runs the `prepare` script, which builds.
if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: folder, stdio: "inherit" });
else if (!process.argv[2]) await import("./build.mjs");
