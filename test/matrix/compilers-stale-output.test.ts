import fs from "node:fs";
import { expect, test } from "vitest";
import { followsReferences, switchesModes, watches } from "../compiler/rebuilds.ts";
import { PRODUCTION, config, counter, createProject, globals, modeOf } from "../compiler/support.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const tools = { build: "tspc", buildAll: "tspc -b", parent };
const projectOf = (files) => createProject(files, parent);

test("no order of incremental builds keeps the other mode's output", () => switchesModes(tools));

test("nor does any order of builds with -b", () => followsReferences(tools));

test("nor does a watcher", () => watches(tools));

test("-b notices the mode of a project that is not incremental, and checked output restored from a cache", async () => {
  const project = projectOf({ ...counter(), ...globals(), "tsconfig.json": config() });
  await project.must("tspc -b", PRODUCTION);
  await project.must("tspc -b");
  expect(await modeOf(project)).toBe("checked");

  fs.utimesSync(project.at("tsconfig.tsbuildinfo"), new Date(), new Date());
  await project.must("tsc -b");
  expect(await modeOf(project)).toBe("unchecked");
});
