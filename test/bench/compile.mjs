// How much longer `tspc` takes with the plugin than without: 500 files of 100 lines, a tenth of them tagged.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const checkout = path.resolve(import.meta.dirname, "../..");
const FILES = 500;

function method(index) {
  return `
  /** Moves stock of one kind. */
  move${index}(name: string, amount: number): number {
    const entry = this.entries.find((each) => each.name === name);
    if (entry) entry.amount += amount;
    else this.entries.push({ name, amount, tags: [\`kind-\${${index}}\`] });
    this.total += amount;
    return this.entries.map((each) => each.amount).reduce((sum, each) => sum + each, 0);
  }`;
}

function source(index) {
  const parent = Math.floor((index - 1) / 2);
  return `${index > 0 ? `import { Store${parent} } from "./store${parent}.js";` : ""}

export interface Entry${index} {
  name: string;
  amount: number;
  tags: string[];
}

export function solvent(store: Store${index}): boolean {
  return store.total >= 0;
}

/** ${index % 10 === 0 ? "@validatedBy {@link solvent}" : "A store."} */
export class Store${index} {
  entries: Entry${index}[] = [];
  total = 0;
  readonly parent = ${index > 0 ? `new Store${parent}()` : "undefined"};
${Array.from({ length: 9 }, (_, each) => method(each)).join("\n")}
}
`;
}

/** Writes the project into `folder`, with a tsconfig for each contender. */
export function createProject(folder) {
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  for (const name of ["src", "node_modules"]) fs.mkdirSync(path.join(folder, name), { recursive: true });
  fs.symlinkSync(checkout, path.join(folder, "node_modules/validated-by"), "junction");
  write("package.json", '{ "type": "module" }');
  for (let index = 0; index < FILES; index++) write(`src/store${index}.ts`, source(index));
  const common = { target: "es2022", module: "nodenext", strict: true, skipLibCheck: true, sourceMap: true, types: [] };
  const plugin = { transform: "validated-by/transformer", transformProgram: true, enabled: true };
  for (const [name, plugins] of Object.entries({ plain: [], checked: [plugin] })) {
    const compilerOptions = { ...common, rootDir: "src", outDir: name, plugins };
    write(`${name}.json`, JSON.stringify({ compilerOptions, include: ["src"] }));
  }
}

/** The quartiles of the ratio over pairs of builds, each pair made back to back and in alternating order. */
export function measure(pairs) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bench-"));
  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const compile = (name) => {
    // Writing over old files takes the disk longer, and by a varying amount.
    fs.rmSync(path.join(folder, name), { recursive: true, force: true });
    const start = performance.now();
    node(path.join(checkout, "node_modules/ts-patch/bin/tspc.js"), "-p", `${name}.json`);
    return performance.now() - start;
  };
  const overdraw = (name) =>
    node(
      "--input-type=module",
      "--eval",
      `import { Store490 } from "./${name}/store490.js";
      try { new Store490().move0("nails", -1); } catch (error) { process.stdout.write(error.code); }`,
    );
  try {
    createProject(folder);
    // These also fill ts-patch's cache and the disk's.
    for (const name of ["plain", "checked"]) compile(name);
    if (overdraw("checked") !== "ERR_VALIDATED_BY" || overdraw("plain") !== "")
      throw new Error("The checked build must throw, and the plain one must not.");
    const ratios = Array.from({ length: pairs }, (_, index) =>
      index % 2 ? compile("checked") / compile("plain") : (1 / compile("plain")) * compile("checked"),
    ).toSorted((a, b) => a - b);
    return [0.25, 0.5, 0.75].map((share) => ratios[Math.floor(pairs * share)]);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
