// Runs the recipes of docs/frameworks.md, and the ways round the limits, with the real libraries, plain and checked.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createProject, readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { snippet } from "../support/snippets.ts";
import { toolchain } from "./toolchain.ts";

const page = fs.readFileSync(path.join(checkout, "docs/frameworks.md"), "utf8");
const recipes = [...page.matchAll(/```ts\n([^]*?)```/g)].map(([, code]) => [/class (\w+)/.exec(code)[1], code]);
const programs = [...recipes, ...Object.entries(readTree(path.join(checkout, "fixtures/frameworks")))];

const THROWS = /^(.*); \/\/ throws: (.*)$/gm;
const PRINTS = /console\.log\(.*\); \/\/ (.*)$/gm;
let project;

beforeAll(async () => {
  const catching = (code) =>
    code.replace(THROWS, 'try { $1; } catch (error) { console.log("throws:", error.message.split("\\n")[0]); }');
  project = createProject(
    {
      ...Object.fromEntries(programs.map(([, code], index) => [`src/${index}.ts`, catching(code)])),
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
      "build.js": `import { build } from "esbuild"; import validatedBy from "validated-by/esbuild";
        const common = { entryPoints: ["src/*.ts"], bundle: true, format: "esm", packages: "external", platform: "node" };
        await build({ ...common, outdir: "plain" });
        await build({ ...common, outdir: "checked", plugins: [validatedBy({ enabled: true })] });`,
    },
    toolchain("frameworks"),
  );
  expect(await project.must("node build.js")).toBe("");
});

test.each(programs.map(([name, code], index) => [name, code, index]))(
  "%s prints the same with checks, and its break is caught at its call",
  async (_, code, index) => {
    const run = async (build) =>
      (await project.must(`node ${build}/${index}.js`))
        .split("\n")
        .filter((line) => line && !line.startsWith("Lit is in dev"));
    const [plain, checked] = [await run("plain"), await run("checked")];
    expect(plain).toEqual([...code.matchAll(PRINTS)].map(([, line]) => line));
    expect(checked.filter((line) => !line.startsWith("throws:"))).toEqual(plain);

    const breaks = [...code.matchAll(THROWS)].map(([, , start]) => `throws: ${start}`);
    const caught = checked.filter((line) => line.startsWith("throws:"));
    expect(breaks).not.toEqual([]);
    expect(caught.map((line, at) => line.slice(0, breaks[at]?.length))).toEqual(breaks);
  },
);

test("with the recipe, MobX's observableRequiresReaction does not warn of a check's reads", async () => {
  const program = (recipe: string) => `import * as mobx from "mobx";
    mobx.configure({ observableRequiresReaction: true });
    /** @invariant \`this.box.get() < 5\` */
    class Tally { box = mobx.observable.box(0); fill = mobx.action(() => this.box.set(9)); look() {} }
    ${recipe}
    const tally = new Tally();
    tally.look();
    tally.fill();
    try { tally.look(); } catch (error) { console.log(error.name); }`;
  project.write({
    "warns.js": program(""),
    "quiet.js": program(snippet("For MobX's strict reads", "docs/other-tools.md")),
  });
  expect(await project.must("node --import validated-by/register warns.js")).toContain("outside a reactive context");
  expect(await project.must("node --import validated-by/register quiet.js")).toBe("ViolationError\n");
});
