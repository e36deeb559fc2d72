import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { createProject } from "../support/project.ts";
import * as scenarios from "./scenarios.ts";

const tools = { build: "validated-by build", buildAll: "validated-by build" };

test("it needs no plugin entry to give tsc's files with checks, or without in production", async () => {
  await scenarios.sameFilesWithChecks(tools, "module", { plugins: undefined });
});

test("the user's own errors and the exit status are tsc's", () => scenarios.sameDiagnostics(tools));

test("it takes its options from the plugin's entry", () => scenarios.placesBadOptions(tools));

test("it follows references, even those that plain tsc left up to date", async () => {
  const after = await scenarios.followsReferences(tools);
  expect(await after(tools.build)).toBe("checked,checked");
});

test("it watches", () => scenarios.watches(tools));

test("a missing or broken tsconfig gets a plain message", async () => {
  const project = createProject({ "broken.json": '{ "compilerOptions": { "target": "es1" }, "files": ["a.ts"] }' });
  for (const command of ["build", "check", "build -p nowhere"])
    expect(await project.run(`validated-by ${command}`)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/^(tsconfig.json|nowhere) - error VB3002: .*\n  help: .*\n$/),
    });
  expect(await project.run("validated-by check -p broken.json")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/^broken.json:1:34 - error VB3003: .*--target/),
  });
});

test("so does a missing or too old TypeScript", async () => {
  const bare = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bare-"));
  onTestFinished(() => fs.rmSync(bare, { recursive: true }));
  const project = createProject({ "tsconfig.json": {} }, bare);
  const build = () => project.run(`"${path.join(inject("sandbox"), "bin/validated-by")}" build`, { NODE_PATH: "" });
  expect(await build()).toMatchObject({ status: 1, output: expect.stringContaining("VB3004") });
  project.write({ "node_modules/typescript/package.json": { version: "4.9.5" } });
  expect(await build()).toMatchObject({ status: 1, output: expect.stringMatching(/VB3005: .* 4\.9\.5/) });
});
