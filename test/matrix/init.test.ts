import { expect, test } from "vitest";
import { bank, expectChecked } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

test.each([
  ["typescript-5", "tspc"],
  ["typescript-6", "tspc"],
  ["typescript-7", "validated-by build"],
  ["hosts", "validated-by build"],
] as const)("in %s, init picks %s, which then adds checks", async (name, command) => {
  const project = createProject({ ...bank(), "tsconfig.json": tsconfig({ plugins: undefined }) }, toolchain(name));
  const output = await project.must("validated-by init");
  expect(output).toContain(`Compile with "${command}"`);
  expect(output.includes("ts-patch")).toBe(name === "hosts");
  expectChecked(await project.must(`${command} && node out/main.js`));
  expect(await project.must("validated-by list")).toContain("withdraw");
});
