// `npm run test:mutants -- COUNT FOLDER...` plants faults in a copy of the project, one at a time, and prints each one
// that the tests miss. A fault that only costs speed is missed by design, so the list is for reading.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { faultsOf } from "./faults.mjs";

const checkout = path.resolve(import.meta.dirname, "../..");
const [count = "40", ...given] = process.argv.slice(2);
const folders = given.length > 0 ? given : ["runtime", "transformer/tags", "transformer/plan", "transformer/emit"];

const vitest = (...args) => [
  "node_modules/vitest/vitest.mjs",
  "run",
  "-c",
  "test/vitest.config.ts",
  "--bail=1",
  ...args,
];
/** The quickest come first, since most faults fail at once. */
const STEPS = [
  [".scripts/build.mjs", "--no-types"],
  vitest("test/behaviour", "-t", "esbuild.* passes"),
  vitest("test/runtime", "test/rewrite", "--exclude=**/files.test.ts", "--no-isolate"),
  vitest("test/safety/properties", "test/safety/faults", "test/rewrite/files", "--no-isolate"),
];

const copy = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-mutants-"));
process.on("exit", () => fs.rmSync(copy, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
const files = execFileSync("git", ["ls-files", "-co", "--exclude-standard"], { cwd: checkout, encoding: "utf8" })
  .split("\n")
  .filter((file) => file && fs.existsSync(path.join(checkout, file)));
for (const file of files) fs.cpSync(path.join(checkout, file), path.join(copy, file));
fs.symlinkSync(path.join(checkout, "node_modules"), path.join(copy, "node_modules"), "junction");

/** A fault can make a test loop, so a step that runs long is ended, with its children, and counts as failed. */
function passes(args, stdio) {
  const child = spawn(process.execPath, args, { cwd: copy, stdio, detached: true });
  const timer = setTimeout(() => process.kill(-child.pid, "SIGKILL"), 90_000);
  return new Promise((resolve) => child.on("exit", (status) => resolve((clearTimeout(timer), status === 0))));
}

async function allPass(stdio = "ignore") {
  for (const step of STEPS) if (!(await passes(step, stdio))) return false;
  return true;
}

// The order is random but repeatable, and ORDER changes it.
const rank = ({ file, change }) => createHash("sha1").update(`${process.env.ORDER}${file}${change}`).digest("hex");
const all = files
  .filter((file) => file.endsWith(".ts") && folders.some((folder) => file.startsWith(folder)))
  .flatMap((file) => faultsOf(file, fs.readFileSync(path.join(copy, file), "utf8")));
const chosen = all.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, Number(count));

if (!(await allPass(["ignore", "ignore", "inherit"]))) throw new Error("The tests fail with no fault planted.");
let missed = 0;
for (const [index, { file, line, change, apply }] of chosen.entries()) {
  const target = path.join(copy, file);
  const original = fs.readFileSync(target);
  fs.writeFileSync(target, apply());
  if (await allPass()) console.log(`${++missed} of ${index + 1} missed: ${file}:${line}  ${change.slice(0, 240)}`);
  fs.writeFileSync(target, original);
}
console.log(`The tests caught ${chosen.length - missed} of ${chosen.length} faults, chosen from ${all.length}.`);
