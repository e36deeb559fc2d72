// Real installs by pnpm and by Yarn's Plug'n'Play. The app depends on validated-by, and the tagged library does not.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { exec } from "../support/pack.ts";
import { createProject } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

// Outside every toolchain, so that nothing resolves from a folder above.
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-workspaces-")));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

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

const scripts = (...names: string[]) => names.map((name) => `node ${name}.js`);

describe.each([
  [
    "pnpm",
    "install --ignore-scripts --prefer-offline",
    [
      ...scripts("esbuild", "webpack", "vite"),
      "node --experimental-vm-modules node_modules/jest/bin/jest.js",
      "bun --preload ./preload.js main.js",
    ],
  ],
  ["yarn", "install --mode=skip-build", scripts("esbuild", "webpack", "vite")],
])("%s", (name, install, commands) => {
  let inApp: (command: string) => Promise<string>;

  beforeAll(async () => {
    const [home, modules] = [inject("toolchains"), path.join(toolchain("hosts"), "node_modules")];
    const tarball = fs.readdirSync(home).find((file) => file.endsWith(".tgz"))!;
    // pnpm can link to the tools, but under Plug'n'Play each must be installed.
    const tools = ["esbuild", "webpack", "vite", ...(name === "pnpm" ? ["jest", "babel-jest", "bun"] : [])].map(
      (tool) => {
        const { version } = JSON.parse(fs.readFileSync(path.join(modules, tool, "package.json"), "utf8"));
        return [tool, name === "pnpm" ? `link:${path.join(modules, tool)}` : version];
      },
    );
    const devDependencies = { "validated-by": `file:${path.join(home, tarball)}`, ...Object.fromEntries(tools) };
    const project = createProject(
      {
        "package.json": { private: true, workspaces: ["app", "lib"] },
        "pnpm-workspace.yaml": "packages: [app, lib]",
        "yarn.lock": "",
        "lib/package.json": { name: "lib", type: "module" },
        "lib/counter.js": "/** @invariant `this.n < 5` */ export class Counter { n = 9; }",
        "app/package.json": { name: "app", private: true, type: "module", devDependencies },
        ...Object.fromEntries(Object.entries(APP).map(([file, text]) => [`app/${file}`, text])),
      },
      scratch,
    );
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
    const manager = JSON.stringify(path.join(toolchain("runners"), "node_modules/.bin", name));
    await project.must(`${manager} ${install}`, env);
    inApp = (command) => project.must(`cd app && ${manager} exec ${command}`, env);
  });

  test.each(commands)("%s checks the library", async (command) => {
    expect(await inApp(command)).toMatch(/Counter.* broke .*this\.n < 5/);
  });
});
