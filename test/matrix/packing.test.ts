// The notice, `npm pack` and `npm publish`, and the guard that `init` adds, for the hosts that are compilers.
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bank, expectChecked } from "../support/bank.ts";
import { PLUGIN, createProject, tsconfig } from "../support/project.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const NOTICE = /^validated-by: .*NODE_ENV=production.*\n$/;
const NPM = { npm_config_update_notifier: "false" };

function library(name: string, scripts = {}, options = {}) {
  const manifest = { name: "bank", version: "1.0.0", type: "module", files: ["out"], scripts };
  return createProject({ ...bank(), "package.json": manifest, "tsconfig.json": tsconfig(options) }, toolchain(name));
}

const verifyPacked = "tar -xzf bank-1.0.0.tgz && validated-by verify package";

describe.each([
  ["typescript-5", "tspc"],
  ["typescript-5", "validated-by build"],
  ["typescript-7", "validated-by build"],
])("in %s, %s", (name, command) => {
  test("gives the notice only where nothing set the mode, and packs with no checks", async () => {
    const project = library(name, { prepack: command }, { incremental: true });
    expect(await project.must(command, { NODE_ENV: "development" })).toBe("");
    expect(await project.must(`${command} 2>&1 >/dev/null`)).toMatch(NOTICE);
    expect(await project.must(`npm pack && ${verifyPacked}`, NPM)).toContain("No checks in 3 files");
    expectChecked(await project.must(`${command} && node out/main.js`));
  });

  test("is quiet as a watcher, and warns once of an include that matches nothing", async () => {
    const project = library(name, {}, { plugins: [{ ...PLUGIN, include: ["src", "scr"] }] });
    const watcher = project.start(`${command} --watch`);
    onTestFinished(async () => void (await watcher.stop()));
    await vi.waitFor(() => expect(watcher.output()).toContain("Watching for"), 240_000);
    project.write({ "src/checks.ts": `${project.read("src/checks.ts")}// Edited` });
    await vi.waitFor(() => expect(watcher.output()).toMatch(/Watching for[^]*Watching for/), 240_000);
    expect(watcher.output()).not.toContain("NODE_ENV");
    expect(watcher.output().match(/tsconfig\.json:1:1 - warning VB4010.*scr/g)).toHaveLength(1);
  });
});

test("there is no notice where no check is written", async () => {
  const project = library("typescript-5", {}, { noEmitOnError: true });
  expect(await project.must("tspc --declaration --emitDeclarationOnly")).toBe("");
  expect(await project.must("tspc")).toMatch(NOTICE);
  project.write({ "src/wrong.ts": "export const wrong: string = 1;" });
  expect((await project.run("tspc")).output).toMatch(/^[^\n]*TS2322[^\n]*\n$/);
});

test("after ts-patch install, tsc gives the notice, and npm publish builds with no checks", async () => {
  const project = library("typescript-5", { prepublishOnly: "node node_modules/typescript/bin/tsc" });
  const typescript = path.join(toolchain("typescript-5"), "node_modules/typescript");
  fs.cpSync(typescript, project.at("node_modules/typescript"), { recursive: true });
  await project.must("ts-patch install");
  expect(await project.must("node node_modules/typescript/bin/tsc")).toMatch(NOTICE);

  const registry = http.createServer((_, response) => response.writeHead(404).end("{}"));
  await new Promise<void>((resolve) => registry.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void registry.close());
  const { port } = registry.address() as AddressInfo;
  await project.must(`npm publish --dry-run --registry http://127.0.0.1:${port} && validated-by verify out`, NPM);
});

test("init's guard stops a nested build from packing checks, in whichever output holds them", async () => {
  const project = library("typescript-7", { build: "validated-by build", prepack: "npm run build # nested" });
  const manifest = { ...JSON.parse(project.read("package.json")), main: "out/main.js", files: ["out", "cjs"] };
  project.write({ "package.json": manifest });
  await project.must("validated-by init");
  const refusal = (file: string) => ({ ok: false, output: expect.stringMatching(`Checks found.*\n  ${file}\n`) });
  expect(await project.run("npm pack", NPM)).toMatchObject(refusal("out/account.js"));

  const production = { ...NPM, NODE_ENV: "production" };
  fs.renameSync(project.at("out"), project.at("cjs"));
  expect(await project.run("npm pack", production)).toMatchObject(refusal("cjs/account.js"));
  project.remove("cjs");
  await project.must(`npm pack && ${verifyPacked}`, production);
});

test.for([
  ["prepare", "npm install --no-audit"],
  ["prepare", "yarn install"],
  ["prepublishOnly", "yarn run prepublishOnly"],
  ["prepublishOnly", "npm stage publish --dry-run --force"],
])("a build that %s runs under `%s` has no checks", WIDE, async ([script, command]) => {
  const project = library("typescript-7", { [script]: "validated-by build" });
  const yarn = JSON.stringify(path.join(toolchain("hosts-oldest"), "node_modules/.bin/yarn"));
  const env = { ...NPM, npm_config_offline: "true", YARN_CACHE_FOLDER: project.at("cache") };
  expect(await project.must(`${command.replace("yarn", yarn)} && validated-by verify`, env)).toContain(
    "No checks in 3 files",
  );
});
