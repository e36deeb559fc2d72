// Installs the locked dependencies unless they are already there, and builds.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");
const modified = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// `npm ci` runs the `prepare` script, which builds.
if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: root, stdio: "inherit" });
else await import("./build.mjs");
