import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

test.each([
  ["typescript-5", "tspc -v", /^Version 5\.9\./],
  ["typescript-6", "tspc -v && node -v", /^Version 6\..*\nv24\./],
  ["typescript-7", "tsc -v", /^Version 7\./],
  ["hosts", "bun -v", /^1\./],
] as const)("%s holds the versions that it claims, and the packed command", async (name, command, versions) => {
  const project = createProject({}, toolchain(name));
  expect(await project.must(command)).toMatch(versions);
  expect(await project.must("validated-by --version")).toMatch(/^\d+\.\d+\.\d+\n$/);
});
