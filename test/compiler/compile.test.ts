// One run of each main path. The matrix has the rest, in compilers*.test.ts, since each case starts a real compiler.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { sameFilesWithChecks } from "./output.ts";
import { createProject } from "./support.ts";
import { findsTypeErrors } from "./tag-types.ts";

const tools = { build: "tspc", buildAll: "tspc -b" };

test("ES modules: only tagged JavaScript differs, maps are exact, and production is tsc's", async () => {
  const { plain, checked } = await sameFilesWithChecks(tools, "module", { sourceRoot: "../src" });
  expect(checked["counter.js"]).toMatch(/\[10 \/\*.*, 12 \/\*.*, 100 \/\*/);
  expect(checked["counter.js"]).not.toContain("as types");
  expect(plain["counter.js"]).not.toContain("only-in-tag");
});

test("each mistake gives one error, at its place in the tag", async () => {
  const output = await findsTypeErrors(tools);
  expect(output).not.toContain("$probe");
  await expect(output).toMatchFileSnapshot("../../fixtures/compiler/typed-wrong.txt");
});

test("a missing or too old TypeScript gets a plain message", async () => {
  const bare = fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-bare-"));
  onTestFinished(() => fs.rmSync(bare, { recursive: true }));
  const project = createProject({ "tsconfig.json": {} }, bare);
  const build = () => project.run(`"${path.join(inject("sandbox"), "bin/validated-by")}" build`, { NODE_PATH: "" });
  expect(await build()).toMatchObject({ status: 1, output: expect.stringContaining("VB3004") });
  project.write({ "node_modules/typescript/package.json": { version: "4.9.5" } });
  expect(await build()).toMatchObject({ status: 1, output: expect.stringMatching(/VB3005: .* 4\.9\.5/) });
});
