// What every way of compiling must say of the types in tags.
import { expect } from "vitest";
import { PRODUCTION, type Tools, config, createProject, fixture, marked, reported, solution } from "./support.ts";

export async function findsTypeErrors({ build, parent }: Tools) {
  const { files, expected } = marked(fixture("typed-wrong"));
  const options = { allowJs: true, checkJs: true, noEmitOnError: true };
  const project = createProject({ ...files, "tsconfig.json": config(options) }, parent);
  const { status, output } = await project.run(build);
  expect(reported(output)).toEqual(expected);
  expect(status).toBe(1);
  expect(() => project.tree("out")).toThrow(/ENOENT/);
  return output;
}

export async function onlyWarns({ build, parent }: Tools) {
  const source = "/** @pre `name.sise > 0` must have a letter */\nexport function greet(name: string) { return name; }";
  const project = createProject({ "src/a.ts": source, "tsconfig.json": config({ noEmitOnError: true }) }, parent);
  expect(reported(await project.must(build))).toEqual(["src/a.ts:1:16 VB3111"]);
  expect(project.read("out/a.js")).toContain("validated-by/runtime");
}

export async function acceptsRightTags({ build, parent }: Tools, options = {}) {
  const settings = {
    jsx: "preserve",
    allowJs: true,
    checkJs: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
    ...options,
  };
  const project = createProject({ ...fixture("typed-right"), "tsconfig.json": config(settings) }, parent);
  expect(await project.run(build)).toEqual({ ok: true, status: 0, output: "" });
}

export async function countsTagsAsUses({ build, parent }: Tools, options = {}) {
  const settings = { noUnusedLocals: true, noUnusedParameters: true, noEmitOnError: true, ...options };
  const project = createProject({ ...fixture("unused"), "tsconfig.json": config(settings) }, parent);
  expect(reported((await project.run("tsc")).output)).toHaveLength(7);
  expect(await project.must(build, PRODUCTION)).toBe("");
  expect(project.read("out/counter.js")).not.toContain("rules.js");
  expect(await project.must(build)).toBe("");
  expect(project.read("out/counter.js")).toContain("rules.js");

  project.write({ "src/counter.ts": project.read("src/counter.ts").replace("small }", "small, spare }") });
  expect(reported((await project.run(build)).output)).toEqual(["src/counter.ts:1:27 TS6133"]);
}

export async function warnsOfUntaggedSubclasses({ parent }: Tools) {
  const project = createProject(solution(), parent);
  project.write({
    "lib/src/more.ts": `import { Counter } from "./counter.js";
export class Untagged extends Counter {}
/** @validatedBy super */
export class Tagged extends Counter {}
export class SameFile extends Tagged {}
export class Unrelated extends Map {}
export class Unknown extends (Counter as any) {}
`,
    "lib/src/store.ts": `/** @invariant \`this.size >= 0\` */
export interface Store<Item> { size: number; first?: Item }
export interface Wider extends Store<string> {}
export type Plain = { [key: string]: unknown };
export class Near implements Store<1> { size = 0; }
`,
    "lib/src/stores.ts": `import type { Plain, Store, Wider } from "./store.js";
export class Missing<Item> implements Plain, Store<Item> { [key: string]: unknown; size = 0; }
export class Indirect implements Wider { size = 0; }
/** @validatedBy Store */
export class Held implements Store<1> { size = 0; }
export class Heir extends Held implements Store<1> {}
/** @invariant \`this.size < 9\` */
export interface Small extends Store<1> {}
`,
    "app/src/far.ts": `import { Counter } from "../../lib/out/counter.js";\nexport const Far = class extends Counter {};\n`,
  });
  const { status, output } = await project.run("validated-by check", PRODUCTION);
  expect(reported(output)).toEqual([
    "app/src/far.ts:2:34 VB3107",
    "lib/src/more.ts:2:31 VB3107",
    "lib/src/stores.ts:2:46 VB3113",
    "lib/src/stores.ts:3:34 VB3113",
    "lib/src/stores.ts:8:32 VB3113",
  ]);
  expect(status).toBe(0);
  expect(() => project.tree("lib/out")).toThrow(/ENOENT/);
}
