// The app depends on validated-by, and the tagged library does not.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { WIDE } from "./tags.ts";
import { node24, toolchain } from "./toolchain.ts";
import { installWorkspace } from "./workspace.ts";

const plugin = (name: string) => `import validatedBy from "validated-by/${name}";`;
const COUNTER = "/** @invariant `this.n < 5` */ export class Counter { n = 9; }";
const APP = {
  "main.js": `import { Counter } from "../lib/counter.js";
    try { new Counter(); } catch (error) { console.log(error.message); }`,
  "esbuild.js": `${plugin("esbuild")} import { build } from "esbuild";
    await build({ entryPoints: ["main.js"], outfile: "out/esbuild.cjs", bundle: true, plugins: [validatedBy()] });
    await import("./out/esbuild.cjs");`,
  "webpack.js": `${plugin("webpack")} import webpack from "webpack";
    const output = { path: process.cwd() + "/out", filename: "webpack.cjs" };
    webpack({ mode: "development", entry: "./main.js", output, plugins: [validatedBy()] }, () => import("./out/webpack.cjs"));`,
  "vite.js": `${plugin("vite")} import { createServer } from "vite";
    const server = await createServer({ plugins: [validatedBy()], server: { middlewareMode: true, ws: false } });
    await server.ssrLoadModule("/main.js");
    await server.close();`,
  "jest.config.js": `export default { rootDir: "..", cacheDirectory: "<rootDir>/cache", testMatch: ["**/main.test.js"],
    transform: { "\\\\.js$": [fileURLToPath(import.meta.resolve("validated-by/jest")), { next: fileURLToPath(import.meta.resolve("babel-jest")) }] } };
    import { fileURLToPath } from "node:url";`,
  "main.test.js": 'test("runs", () => import("./main.js"));',
  "preload.js": `${plugin("bun")} Bun.plugin(validatedBy());`,
};

const BUNDLERS = { esbuild: "node esbuild.js", webpack: "node webpack.js", vite: "node vite.js" };
const RUNNERS = {
  jest: "node --experimental-vm-modules node_modules/jest/bin/jest.js",
  bun: "bun --preload ./preload.js main.js",
};

describe("pnpm", () => testTools("pnpm", { ...BUNDLERS, ...RUNNERS }, ["babel-jest"]));
describe("yarn", WIDE, () => testTools("yarn", BUNDLERS));

function testTools(name: "pnpm" | "yarn", commands: Record<string, string>, more: string[] = []) {
  let workspace;

  beforeAll(async () => {
    // pnpm can link to the tools, but under Plug'n'Play each must be installed.
    const tools = [...Object.keys(commands), ...more].map((tool) => {
      const folder = path.join(toolchain("hosts"), "node_modules", tool);
      const { version } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
      return [tool, name === "pnpm" ? `link:${folder}` : version];
    });
    workspace = await installWorkspace(name, Object.fromEntries(tools), {
      "lib/counter.js": COUNTER,
      ...Object.fromEntries(Object.entries(APP).map(([file, text]) => [`app/${file}`, text])),
    });
  });
  afterAll(() => workspace?.remove());

  test.each(Object.entries(commands))("%s checks the library", async (_, command) => {
    expect(await workspace.inApp(command)).toMatch(/Counter.* broke .*this\.n < 5/);
  });
}

// Vite itself cannot run in such a folder.
describe("the runtime is found through a folder whose name is no URL", () => {
  const name = "app#1%41";
  const modules = path.join(toolchain("hosts"), "node_modules");
  let scratch: string, project;
  beforeAll(() => {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-folder-")));
    const files = Object.entries(APP).map(([file, text]) => [`${name}/${file}`, text]);
    project = createProject({ ...Object.fromEntries(files), "lib/counter.js": COUNTER }, scratch);
    // A copy, since a link would be followed out of the folder.
    fs.cpSync(path.join(modules, "validated-by"), project.at(`${name}/node_modules/validated-by`), { recursive: true });
    for (const tool of ["esbuild", "webpack", "jest", "babel-jest"])
      fs.symlinkSync(path.join(modules, tool), project.at(`${name}/node_modules/${tool}`));
  });
  afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

  async function expectFound(command: string) {
    const PATH = [path.join(modules, ".bin"), process.env.PATH].join(path.delimiter);
    expect(await project.must(`cd "${name}" && ${command}`, { PATH })).toMatch(/Counter.* broke/);
  }
  const register = (node: string) => `${node} --import validated-by/register main.js`;

  test("by Node", () => expectFound(register("node")));
  test.for([register(node24()), register("tsx"), BUNDLERS.esbuild, BUNDLERS.webpack, ...Object.values(RUNNERS)])(
    "by %s",
    WIDE,
    expectFound,
  );
});
