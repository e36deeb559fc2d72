// The app depends on validated-by, and the tagged library does not.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";
import { installWorkspace } from "./workspace.ts";

const plugin = (name: string) => `import validatedBy from "validated-by/${name}";`;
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
      "lib/counter.js": "/** @invariant `this.n < 5` */ export class Counter { n = 9; }",
      ...Object.fromEntries(Object.entries(APP).map(([file, text]) => [`app/${file}`, text])),
    });
  });
  afterAll(() => workspace?.remove());

  test.each(Object.entries(commands))("%s checks the library", async (_, command) => {
    expect(await workspace.inApp(command)).toMatch(/Counter.* broke .*this\.n < 5/);
  });
}
