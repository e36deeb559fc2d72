import { expect, test } from "vitest";
import { placesBadOptions } from "../compiler/options.ts";
import { sameDiagnostics, sameFilesWithChecks } from "../compiler/output.ts";
import { followsReferences, watches } from "../compiler/rebuilds.ts";
import { createProject } from "../compiler/support.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const tools = { build: "validated-by build", buildAll: "validated-by build", parent };
const projectOf = (files) => createProject(files, parent);

test("it needs no plugin entry to give tsc's files with checks, or without in production", async () => {
  await sameFilesWithChecks(tools, "module", { plugins: undefined });
});

test("the user's own errors and the exit status are tsc's", () => sameDiagnostics(tools));

test("it takes its options from the plugin's entry", () => placesBadOptions(tools));

test("it follows references, even those that plain tsc left up to date", async () => {
  const after = await followsReferences(tools);
  expect(await after(tools.build)).toBe("checked,checked");
});

test("it watches", () => watches(tools));

test("a missing or broken tsconfig gets a plain message", async () => {
  const project = projectOf({ "broken.json": '{ "compilerOptions": { "target": "es1" }, "files": ["a.ts"] }' });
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
