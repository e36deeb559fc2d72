// Real installs by pnpm and by Yarn's Plug'n'Play. The app depends on validated-by, and the tagged library does not.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { bank, expectChecked } from "../support/bank.ts";
import { exec } from "../support/pack.ts";
import { PLUGIN, createProject, tsconfig } from "../support/project.ts";
import { node24, toolchain } from "./toolchain.ts";

// Outside every toolchain, so that nothing resolves from a folder above.
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-workspaces-")));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const COUNTER = "/** @invariant `this.n < 5` */ class Counter { n = 9; }";
const tool = (name: string) => JSON.stringify(path.join(toolchain("runners"), "node_modules/.bin", name));

function workspace() {
  const home = inject("toolchains");
  const tarball = path.join(
    home,
    fs.readdirSync(home).find((name) => name.endsWith(".tgz"))!,
  );
  const devDependencies = {
    "validated-by": `file:${tarball}`,
    typescript: "5.9.3",
    "ts-patch": "3.3.0",
    tsx: "4.23.16",
  };
  return createProject(
    {
      "package.json": { private: true, workspaces: ["app", "lib"] },
      "pnpm-workspace.yaml": "packages: [app, lib]",
      "yarn.lock": "",
      "app/package.json": { name: "app", private: true, type: "module", devDependencies },
      "app/tsconfig.json": tsconfig({ plugins: undefined }),
      "app/main.js": `for (const file of ["a.mjs", "b.cjs"])
        await import("../lib/" + file).catch((error) => console.log(error.name));`,
      "lib/package.json": { name: "lib", type: "module", devDependencies: { typescript: "5.9.3" } },
      "lib/tsconfig.json": tsconfig({ plugins: [PLUGIN] }),
      "lib/a.mjs": `${COUNTER} new Counter();`,
      "lib/b.cjs": `${COUNTER} new Counter();`,
      ...Object.fromEntries(
        ["app", "lib"].flatMap((name) => Object.entries(bank()).map(([file, text]) => [`${name}/${file}`, text])),
      ),
    },
    scratch,
  );
}

describe.each([
  ["pnpm", "install --ignore-scripts --prefer-offline", "tspc"],
  ["yarn", "install --mode=skip-build", "validated-by build"],
])("%s", (name, install, compiler) => {
  let inApp: (command: string) => Promise<string>;
  beforeAll(async () => {
    const registry = new URL((await exec("npm", ["config", "get", "registry"], scratch)).trim());
    const env = {
      npm_config_registry: registry.href,
      npm_config_update_notifier: "false",
      YARN_NPM_REGISTRY_SERVER: registry.href,
      YARN_UNSAFE_HTTP_WHITELIST: registry.hostname,
      YARN_ENABLE_TELEMETRY: "0",
      YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
      YARN_GLOBAL_FOLDER: path.join(scratch, "yarn"),
    };
    const project = workspace();
    await project.must(`${tool(name)} ${install}`, env);
    inApp = (command) => project.must(`cd app && ${tool(name)} exec ${command}`, env);
  });

  test.each([
    ["this Node", () => "node"],
    ["Node 24", node24],
  ])("register checks the library on %s", async (_, node) => {
    expect(await inApp(`${node()} --import validated-by/register main.js`)).toContain(
      "ViolationError\nViolationError\n",
    );
  });

  test("so does tsx", async () => {
    expectChecked(await inApp("tsx --import validated-by/register ../lib/src/main.ts"));
  });

  test("the compiler that init names serves the app", async () => {
    expect(await inApp("validated-by init")).toContain(`TypeScript 5.9.3\n  Compile with "${compiler}"`);
    expect(await inApp(compiler)).not.toContain("VB4030");
    expectChecked(await inApp("node out/main.js"));
  });

  test("build says what to install where the output cannot reach the runtime", async () => {
    expect(await inApp("validated-by build -p ../lib")).toMatch(/lib\/tsconfig\.json.*VB4030[^]*Install validated-by/);
  });
});
