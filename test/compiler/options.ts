// What every way of compiling must say of its options.
import { expect } from "vitest";
import { PLUGIN } from "../support/project.ts";
import { PRODUCTION, type Tools, config, counter, createProject, globals, modeOf, reported } from "./support.ts";

export async function warnsOfIdleInclude({ parent }: Tools) {
  const plugins = [{ ...PLUGIN, include: ["src", "scr"] }];
  const project = createProject({ ...counter(), "tsconfig.json": config({ plugins }) }, parent);
  expect(await project.must("validated-by check")).toMatch(/VB4010: .*"scr"[^]*Found 0 errors and 1 warning/);
}

export async function placesBadOptions({ build, parent }: Tools) {
  const base = `{ "compilerOptions": { "plugins": [\n  { "transform": "validated-by/transformer", "transformProgram": true, "name": "checks",\n    "enabeld": true, "entry": "no" } ] } }`;
  const project = createProject(
    {
      ...counter(),
      ...globals(),
      "base.json": base,
      "tsconfig.json": config({ plugins: undefined }, { extends: "./base.json" }),
    },
    parent,
  );
  const { ok, output } = await project.run(build);
  expect(reported(output)).toEqual(["base.json:3:22 VB2002", "base.json:3:5 VB2001"]);
  expect(output).toContain('Did you mean "enabled"?');
  expect(ok).toBe(false);

  project.write({ "base.json": base.replace(/"enabeld.*"no"/, '"enabled": true') });
  await project.must(build, PRODUCTION);
  expect(await modeOf(project)).toBe("checked");
}
