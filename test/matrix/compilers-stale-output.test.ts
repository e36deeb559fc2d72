import fs from "node:fs";
import { expect, test } from "vitest";
import * as scenarios from "../compiler/scenarios.ts";
import { PRODUCTION, counter, createProject, modeOf } from "../compiler/support.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const tools = { build: "tspc", buildAll: "tspc -b", parent };
const projectOf = (files) => createProject(files, parent);

test("no order of incremental builds keeps the other mode's output", () => scenarios.switchesModes(tools));

test("nor does any order of builds with -b", () => scenarios.followsReferences(tools));

test("nor does a watcher", () => scenarios.watches(tools));

test("-b notices the mode of a project that is not incremental, and checked output restored from a cache", async () => {
  const project = projectOf({ ...counter(), ...scenarios.globals(), "tsconfig.json": scenarios.config() });
  await project.must("tspc -b", PRODUCTION);
  await project.must("tspc -b");
  expect(await modeOf(project)).toBe("checked");

  fs.utimesSync(project.at("tsconfig.tsbuildinfo"), new Date(), new Date());
  await project.must("tsc -b");
  expect(await modeOf(project)).toBe("unchecked");
});
