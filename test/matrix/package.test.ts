import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bank, expectChecked, expectPlain } from "../support/bank.ts";
import { QUIET, exec } from "../support/pack.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { snippet } from "../support/snippets.ts";
import { WIDE } from "./tags.ts";
import { tarball } from "./toolchain.ts";

const manifest = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"));
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-package-")));
const tool = (name: string) => path.join(checkout, "node_modules/.bin", name);

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

test("publint finds nothing", async () => {
  expect(await exec(tool("publint"), ["run", tarball(), "--strict"], scratch)).toContain("All good");
});

test("the types resolve in every way that TypeScript has", async () => {
  expect(await exec(tool("attw"), [tarball(), "--no-definitely-typed"], scratch)).toContain("No problems found");
});

test("every peer is optional, and takes any version", () => {
  for (const [name, range] of Object.entries(manifest.peerDependencies)) {
    expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true });
    expect(range).toBe("*");
  }
});

test("installing leaves an old TypeScript as it is, and each use refuses it", WIDE, async () => {
  const home = fs.mkdtempSync(path.join(scratch, "old-"));
  fs.writeFileSync(path.join(home, "package.json"), "{}");
  await exec("npm", ["install", ...QUIET, "typescript@5.2.2", "ts-patch@3.3.0"], home);
  await exec("npm", ["install", ...QUIET, tarball()], home);
  const project = createProject({ ...bank(), "tsconfig.json": tsconfig() }, home);
  expect(await project.must("tsc -v")).toBe("Version 5.2.2\n");
  for (const command of ["tspc", "validated-by build", "validated-by check"])
    expect(await project.run(command)).toMatchObject({ ok: false, output: expect.stringMatching(/VB3005.* 5\.2\.2/) });
  expectPlain(await project.must("tspc && node out/main.js", { NODE_ENV: "production" }));
});

// readme.test.ts installs from a git URL.
describe("installed from the tarball", () => {
  let home: string;
  beforeAll(async () => {
    home = fs.mkdtempSync(path.join(scratch, "user-"));
    fs.writeFileSync(path.join(home, "package.json"), "{}");
    const tools = ["typescript", "ts-patch", "esbuild"].map(
      (name) => `${name}@${manifest.devDependencies[name] ?? manifest.dependencies[name]}`,
    );
    await exec("npm", ["install", ...QUIET, tarball(), ...tools], home);
  });

  test("tspc and esbuild build checked and for production, and the release passes verify", async () => {
    const project = createProject(
      { ...bank(), "tsconfig.json": tsconfig(), "esbuild.mjs": snippet("esbuild.mjs") },
      home,
    );
    expectChecked(await project.must("tspc && node out/main.js"));
    expectPlain(await project.must("tspc && node out/main.js", { NODE_ENV: "production" }));
    project.remove("out");
    expectChecked(await project.must("node esbuild.mjs && node out/main.js"));
    expect(await project.must(snippet("Before a release"))).toContain("No checks in 1 file");
  });

  test("every entry loads by import and by require, with the same exports", async () => {
    const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json"));
    const script = `import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      const shapes = {};
      for (const entry of ${JSON.stringify(entries)}) {
        const name = "validated-by" + entry.slice(1);
        const [imported, required] = [await import(name), require(name)];
        shapes[entry] = { missing: Object.keys(imported).filter((key) => !(key in required)), main: [typeof imported.default, typeof required] };
      }
      console.log(JSON.stringify(shapes));`;
    const shapes = JSON.parse(await createProject({ "load.js": script }, home).must("node load.js"));
    for (const entry of entries) expect(shapes[entry].missing, entry).toEqual([]);
    for (const host of ["transformer", "esbuild", "vite", "rollup", "rolldown", "webpack", "rspack", "bun"])
      expect(shapes[`./${host}`].main, host).toEqual(["function", "function"]);
  });
});

test("no lock file names a registry", () => {
  const toolchains = fs.readdirSync(path.join(checkout, "test/matrix/toolchains"));
  for (const folder of [".", ...toolchains.map((name) => `test/matrix/toolchains/${name}`)])
    expect(fs.readFileSync(path.join(checkout, folder, "package-lock.json"), "utf8"), folder).not.toContain(
      '"resolved"',
    );
});
