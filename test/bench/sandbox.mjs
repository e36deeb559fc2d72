import { execFileSync, execSync } from "node:child_process";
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

/** Installs the Node 24 that the matrix pins, and gives its path. */
export function node24() {
  const manifest = fs.readFileSync(path.join(checkout, "test/matrix/toolchains/typescript-6/package.json"), "utf8");
  const wanted = `node@${JSON.parse(manifest).devDependencies.node}`;
  const home = fs.mkdtempSync(path.join(folder, "node-"));
  fs.writeFileSync(path.join(home, "package.json"), "{}");
  execSync(`npm install --no-audit --no-fund --prefer-offline --loglevel=error ${wanted}`, { cwd: home });
  return path.join(home, "node_modules/.bin/node");
}

/** Runs a module in a process of its own, and gives what it prints, as JSON. */
export function runModule(code, env = {}, node = process.execPath) {
  fs.writeFileSync(path.join(folder, "main.js"), code);
  return JSON.parse(execFileSync(node, ["--expose-gc", "main.js"], { cwd: folder, env: { ...process.env, ...env } }));
}
