// A library whose `prepare` builds through a nested script, installed from git and packed by each package manager.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { bank, expectChecked, expectPlain } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

// Outside every toolchain, so that a consumer cannot resolve the runtime.
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-git-")));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const bin = (name: string) => path.join(toolchain(name), "node_modules/.bin");
const env = {
  // The library finds its tools on the PATH, so that no install needs the registry.
  PATH: [bin("typescript-7"), process.env.PATH].join(path.delimiter),
  npm_config_update_notifier: "false",
  npm_config_audit: "false",
  npm_config_store_dir: path.join(scratch, "store"),
  YARN_CACHE_FOLDER: path.join(scratch, "yarn"),
  YARN_ENABLE_TELEMETRY: "0",
};
const COMMIT = "git init -q && git add -A && git -c user.name=a -c user.email=a@example.com commit -qm a";

async function library() {
  const scripts = { build: "validated-by build", prepare: "npm run build" };
  const manifest = { name: "bank", version: "1.0.0", type: "module", files: ["out"], main: "out/main.js", scripts };
  const project = createProject(
    { ...bank(), "package.json": manifest, "tsconfig.json": tsconfig(), ".gitignore": "out\nnode_modules" },
    toolchain("typescript-7"),
  );
  // A clone is far from the toolchain, and must still find TypeScript.
  const NODE_PATH = path.join(toolchain("typescript-7"), "node_modules");
  await project.must(`validated-by init && ${COMMIT}`);
  return { project, env: { ...env, NODE_PATH } };
}

describe.each([
  ["npm", () => "npm install", {}],
  ["pnpm", () => `${bin("runners")}/pnpm add`, WIDE],
  ["Yarn 1", () => `${bin("hosts-oldest")}/yarn add`, WIDE],
])("%s", (_, add, options) => {
  test("installs it from git with no checks, and fails if the build is told to add them", options, async () => {
    const { project, env } = await library();
    const commit = (await project.must("git rev-parse HEAD")).trim();
    const install = (more = {}) => {
      const pnpm = { onlyBuiltDependencies: [`bank@git+file://${project.folder}#${commit}`] };
      const consumer = createProject({ "package.json": { private: true, pnpm } }, scratch);
      return consumer.run(`${add()} git+file://${project.folder} && node -e 'import("bank")'`, { ...env, ...more });
    };
    expect(await install({ VALIDATED_BY: "on" })).toMatchObject({
      ok: false,
      output: expect.stringContaining("Checks found"),
    });
    expectPlain((await install()).output);
  });
});

test("a plain install in the library still works, and packing it afterwards is clean", async () => {
  const { project } = await library();
  expectChecked(await project.must("npm install && node out/main.js", env));
  expect(await project.must("npm pack", env)).toContain("No checks in 3 files");
});

test.for([
  ["pnpm", () => `${bin("runners")}/pnpm pack`],
  ["Yarn 1", () => `${bin("hosts-oldest")}/yarn pack`],
  ["Yarn 4", () => `touch yarn.lock && ${bin("runners")}/yarn install && ${bin("runners")}/yarn pack`],
  ["Bun", () => `PATH="$PATH:${bin("hosts")}" bun pm pack`],
] as const)("%s refuses to pack it with checks", WIDE, async ([, pack]) => {
  const { project } = await library();
  const more = {
    VALIDATED_BY: "on",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_NODE_LINKER: "node-modules",
    DO_NOT_TRACK: "1",
  };
  expect(await project.run(`validated-by build && ${pack()}`, { ...env, ...more })).toMatchObject({
    ok: false,
    output: expect.stringMatching(/Checks found|Postpack script failed/),
  });
  await project.must(`validated-by build && ${pack()}`, { ...env, ...more, VALIDATED_BY: "off" });
});
