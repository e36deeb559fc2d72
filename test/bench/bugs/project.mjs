// Turns a part of fixtures/bench into a project in which its packages resolve.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { folder } from "../sandbox.mjs";

const checkout = path.resolve(import.meta.dirname, "../../..");
const TSCONFIG = {
  compilerOptions: { target: "es2023", module: "preserve", strict: true, skipLibCheck: true, types: ["node"] },
};

/** Installs what a part's lock file pins, once for each content of that file, and gives the `node_modules`. */
function install(source) {
  const lock = fs.readFileSync(path.join(source, "package-lock.json"));
  const hash = createHash("sha256").update(lock).digest("hex").slice(0, 12);
  const cache = path.join(os.tmpdir(), `validated-by-bench-packages-${hash}`);
  if (!fs.existsSync(cache)) {
    // The folder gets its name only when it is complete, since another run may be waiting for the same packages.
    const draft = fs.mkdtempSync(`${cache}-`);
    try {
      for (const file of ["package.json", "package-lock.json"])
        fs.cpSync(path.join(source, file), path.join(draft, file));
      execSync("npm ci --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error", { cwd: draft });
      if (!fs.existsSync(cache)) fs.renameSync(draft, cache);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }
  return path.join(cache, "node_modules");
}

/** Each release is installed as `NAME-VERSION`, so a contract is aimed at one by changing its imports. */
const aim = (contract, name, version) =>
  contract
    .replaceAll(`from "${name}"`, `from "${name}-${version}"`)
    .replaceAll(`from "${name}/`, `from "${name}-${version}/`);

/**
 * Writes the project, with a file for each subject in `broken`, `fixed` or `correct`. Gives its `root`, the `bugs` of
 * bugs.json as a list, and the names of the `correct` subjects. `names`, if there are any, chooses among both.
 */
export function createProject(part, names) {
  const source = path.join(checkout, "fixtures/bench", part);
  const read = (file) => fs.readFileSync(path.join(source, file), "utf8");
  const isChosen = (name) => names.length === 0 || names.includes(name);
  const bugs = Object.entries(JSON.parse(read("bugs.json")))
    .map(([name, bug]) => ({ name, ...bug }))
    .filter(({ name }) => isChosen(name));
  const others = fs.existsSync(path.join(source, "correct")) ? fs.readdirSync(path.join(source, "correct")) : [];
  const correct = others.map((file) => path.basename(file, ".ts")).filter(isChosen);
  const unknown = names.find((name) => !correct.includes(name) && !bugs.some((bug) => bug.name === name));
  if (unknown) throw new Error(`fixtures/bench/${part} has no subject called ${unknown}.`);

  const root = path.join(folder, part);
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  write("package.json", '{ "type": "module" }');
  write("tsconfig.json", JSON.stringify(TSCONFIG));
  fs.symlinkSync(install(source), path.join(root, "node_modules"), "junction");
  // The tools stand one folder up, which leaves the cache as npm made it.
  for (const tool of ["typescript", "@types"])
    fs.symlinkSync(path.join(checkout, "node_modules", tool), path.join(folder, "node_modules", tool), "junction");
  for (const bug of bugs)
    for (const release of ["broken", "fixed"])
      write(`${release}/${bug.name}.ts`, aim(read(`bugs/${bug.name}.ts`), bug.package, bug[release]));
  for (const name of correct) write(`correct/${name}.ts`, read(`correct/${name}.ts`));
  return { root, bugs, correct };
}
