import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const checkout = path.resolve(import.meta.dirname, "../..");

/** A folder in which the built package and the contenders resolve. It is removed when the process ends. */
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bench-"));
fs.mkdirSync(path.join(folder, "node_modules"));
fs.symlinkSync(checkout, path.join(folder, "node_modules/validated-by"), "junction");
fs.symlinkSync(
  path.join(checkout, "node_modules/@final-hill"),
  path.join(folder, "node_modules/@final-hill"),
  "junction",
);
fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
process.on("exit", () => process.env.KEEP_SANDBOX || fs.rmSync(folder, { recursive: true, force: true }));

/** Runs a module in a process of its own, and gives what it prints, as JSON. */
export function runModule(code, env = {}) {
  fs.writeFileSync(path.join(folder, "main.js"), code);
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", "main.js"], { cwd: folder, env: { ...process.env, ...env } }),
  );
}
