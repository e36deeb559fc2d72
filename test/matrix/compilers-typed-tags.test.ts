import { expect, test } from "vitest";
import { warnsOfIdleInclude } from "../compiler/options.ts";
import { config, createProject, fixture, marked, reported } from "../compiler/support.ts";
import { acceptsRightTags, countsTagsAsUses, onlyWarns, warnsOfUntaggedSubclasses } from "../compiler/tag-types.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const tools = { build: "tspc", buildAll: "tspc -b", parent };
const projectOf = (files) => createProject(files, parent);

test("check finds what the build finds, in production too", async () => {
  const { files, expected } = marked(fixture("typed-wrong"));
  const project = projectOf({ ...files, "tsconfig.json": config({ allowJs: true, checkJs: true }) });
  const { status, output } = await project.run("validated-by check", { VALIDATED_BY: "off" });
  expect(reported(output)).toEqual(expected);
  expect(status).toBe(1);
});

test("a file whose only tag is a name on a class is held to the same types", async () => {
  const cases = [
    ["(a: A) => a.n > 0 || 'low'", undefined],
    ["(a: { m: number }) => a.m > 0", "VB3101"],
    ["(...all: number[]) => all.length > 0", "VB3101"],
    ["<T extends string>(a: T) => a !== ''", "VB3101"],
    ["1", "VB3101"],
    ["async (a: A) => a.n > 0", "VB3102"],
    ["(a: A) => () => a.n > 0", "VB3103"],
    ["(a: A) => [a.n]", "VB3108"],
  ];
  const source = (check) => `/** @validatedBy check */ export class A { n = 1; }\nconst check = ${check};`;
  const project = projectOf({
    ...Object.fromEntries(cases.map(([check], index) => [`src/${index}.ts`, source(check)])),
    "tsconfig.json": config({ noEmit: true }),
  });
  const expected = cases.flatMap(([, code], index) => (code ? `src/${index}.ts:1:18 ${code}` : []));
  expect(reported((await project.run("tspc")).output)).toEqual(expected);
});

test("warnings from types are printed, and fail nothing", () => onlyWarns(tools));

test("correct tags give no error", () => acceptsRightTags(tools));

test("nor where an index is trusted", () => acceptsRightTags(tools, { noUncheckedIndexedAccess: false }));

test("nor in a loose project with the oldest library", async () => {
  const options = { strict: false, noUncheckedIndexedAccess: false, lib: ["es5", "es2015.promise"] };
  await acceptsRightTags(tools, options);
});

test("nor with real schemas, the runtime's own types, or a generator", async () => {
  const project = projectOf({
    "tsconfig.json": config({ noEmit: true }),
    "src/schemas.ts": `import { type } from "arktype";
import * as v from "valibot";
import { type Validator, min } from "validated-by";
import { z } from "zod";
const [Zod, Valibot, Ark] = [z.object({ n: z.number() }), v.object({ n: v.number() }), type({ n: "number" })];
const typed: Validator<Sample> = (sample, { when }) => sample.n > 0 || when;
/** @validatedBy Zod, Valibot, Ark, typed */
export class Sample { /** @validatedBy min(0), z.number().int() */ n = 1; }
const [Name, Tags] = [z.string(), z.array(z.string())];
/** @validatedBy Zod.parse, Zod.safeParse */
export class Parsed {
  n = 1;
  /** @validatedBy Tags.parse, Tags.safeParse */ tags = ["a"];
  /** @validatedBy Name.parse, Name.safeParse */ rename(name: string) { return name; }
  /** @validatedBy Name.parse, Name.safeParse */ repeat(name: string, times: number) { return name + times; }
}
/** @post \`result > 1\` */
export function* each() { yield 1; return 2; }`,
  });
  expect(await project.must("validated-by check")).toBe("Found 0 errors and 0 warnings.\n");
});

test("what only a tag uses is not unused, in either mode", () => countsTagsAsUses(tools));

test("nor under -b, where plain tsc has recorded that it is", () =>
  countsTagsAsUses({ ...tools, build: "tspc -b" }, { composite: true }));

test("an import in a tag is checked again when its target changes, and must be compiled", async () => {
  const rule = (type) => ({ "src/rule.ts": `export const rule = (value: ${type}) => value !== null;` });
  const project = projectOf({
    ...rule("number"),
    "src/half.ts": '/** @validatedBy import("./rule.js").rule */\nexport const half = (n: number) => n / 2;',
    "tsconfig.json": config({ incremental: true }),
  });
  await project.must("tspc");
  project.write(rule("string"));
  expect(reported((await project.run("tspc")).output)).toEqual(["src/half.ts:1:18 VB3101"]);
  project.write({ ...rule("number"), "tsconfig.json": config({}, { include: ["src/half.ts"] }) });
  expect(reported((await project.run("tspc")).output)).toEqual(["src/half.ts:1:18 VB3106"]);
});

test("check warns of an include that matches nothing", () => warnsOfIdleInclude(tools));

test("check warns of a subclass whose constructor cannot be checked", () => warnsOfUntaggedSubclasses(tools));
