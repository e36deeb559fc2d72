// What every way of compiling must write.
import fs from "node:fs";
import path from "node:path";
import { expect, inject } from "vitest";
import { PLUGIN } from "../support/project.ts";
import {
  PRODUCTION,
  type Tools,
  config,
  counter,
  createProject,
  fixture,
  globals,
  mappedWords,
  modeOf,
  reported,
} from "./support.ts";

export async function sameFilesWithChecks({ build, parent }: Tools, type: string, options = {}) {
  const settings = { allowJs: true, sourceMap: true, inlineSources: true, declaration: true, declarationMap: true };
  const project = createProject(
    {
      ...fixture("features"),
      ...globals(),
      "package.json": { type },
      "tsconfig.json": config({ ...settings, ...options }),
    },
    parent,
  );
  await project.must("tsc");
  const plain = project.tree("out");
  project.remove("out");

  expect(await project.must(build)).toBe("");
  const checked = project.tree("out");
  expect(Object.keys(checked)).toEqual(Object.keys(plain));
  expect(Object.keys(plain).filter((name) => plain[name] !== checked[name])).toEqual([
    "counter.js",
    "counter.js.map",
    "legacy.js",
    "legacy.js.map",
  ]);
  const source = project.read("src/counter.ts");
  const column = source.split("\n")[8].indexOf("new Error") + 1;
  expect((await project.must("node --enable-source-maps out/main.js")).split("\n")).toEqual([
    "rules loaded",
    expect.stringContaining("Counter.add() broke notNegative"),
    expect.stringContaining("Legacy.add() broke notNegative"),
    expect.stringContaining(`src/counter.ts:9:${column})`),
    "",
  ]);
  const words = (tree) => mappedWords(tree["counter.js"].replace("\uFEFF", ""), tree["counter.js.map"], source);
  expect(words(plain).length).toBeGreaterThan(15);
  expect(words(checked)).toEqual(expect.arrayContaining(words(plain)));
  expect({ ...JSON.parse(checked["counter.js.map"]), mappings: "" }).toEqual({
    ...JSON.parse(plain["counter.js.map"]),
    mappings: "",
  });

  await project.must(build, PRODUCTION);
  expect(project.tree("out")).toEqual(plain);
  return { plain, checked };
}

export async function printsChecksAlike({ build, parent }: Tools, type: string) {
  const project = createProject(
    {
      ...fixture("printed"),
      ...globals(),
      "package.json": { type },
      "tsconfig.json": config(),
      "copying.json": config({ outDir: "copied", plugins: [PLUGIN, { transform: "./copy.cjs" }] }),
      // A name that is made anew is printed from the tree, and not from the text.
      "copy.cjs": `module.exports = (program, entry, { ts }) => (context) => (file) => {
        const visit = (node) => ts.isIdentifier(node) && /^_+$/.test(node.text)
          ? context.factory.createIdentifier(node.text)
          : ts.visitEachChild(node, visit, context);
        return visit(file);
      };`,
    },
    parent,
  );
  await Promise.all([project.must(build), project.must(`${build} -p copying.json`)]);
  expect(project.tree("out")).toEqual(project.tree("copied"));
  expect(project.read("out/meter.js")).not.toContain("Dropped");
  expect((await modeOf(project)).split("\n")).toEqual([
    "passed",
    ...["set()", "é😀()", "*/ \\u2028", "later()", "repair()"].map(
      (member) => `ViolationError: Meter.${member} broke this.level >= floor: it is false`,
    ),
    "ViolationError: Inner.set() broke this.level < Limits.top: it is false",
  ]);
}

/** For each module of compiler/classic that is a shortcut, the function that takes it. */
const SHORTCUTS = { masks: "mayMask", shortcuts: "skipNeedlessInference", "plainly-typed": "isPlainlyTyped" };

export async function sameWithoutShortcuts({ build, parent = inject("sandbox") }: Tools, type: string, options = {}) {
  const files = {
    ...fixture("features", "src/features"),
    ...fixture("printed", "src/printed"),
    ...fixture("shortcuts"),
    ...globals(),
    "package.json": { type },
    "tsconfig.json": config({ allowJs: true, declaration: true, ...options }),
  };
  const [quick, slow] = [createProject(files, parent), createProject(files, parent)];
  // This project gets its own copy of the package, in which each shortcut declines, and leaves a file to say so.
  const copy = "node_modules/validated-by";
  fs.cpSync(path.join(parent, copy), slow.at(copy), { recursive: true });
  for (const [module, name] of Object.entries(SHORTCUTS))
    slow.write({
      [`${copy}/dist/cjs/transformer/compiler/classic/${module}.js`]: `exports.${name} = () => require("fs").writeFileSync("declined/${module}", "");`,
    });
  fs.mkdirSync(slow.at("declined"));

  const [withThem, without] = await Promise.all([quick.run(build), slow.run(build)]);
  expect(Object.keys(slow.tree("declined"))).toEqual(Object.keys(SHORTCUTS).toSorted());
  expect(reported(without.output)).toEqual(["src/plain-wrong.ts:2:18 VB3101"]);
  expect(withThem).toEqual(without);
  expect(slow.read("out/names.js")).toContain("validated-by/runtime");
  expect(quick.tree("out")).toEqual(slow.tree("out"));
}

export async function sameDiagnostics({ build, parent }: Tools) {
  const files = counter();
  files["src/counter.ts"] +=
    `export class Late extends Counter { f() { const text: string = this.count; return text; } }\n`;
  const project = createProject({ ...files, ...globals(), "tsconfig.json": config() }, parent);
  const plain = await project.run("tsc");
  expect(plain.output).toContain("TS2322");
  expect(await project.run(build)).toEqual(plain);
  expect(await modeOf(project)).toBe("checked");

  project.remove("out");
  project.write({ "tsconfig.json": config({ noEmitOnError: true }) });
  expect(await project.run(build)).toEqual({ ...plain, status: 1 });
  expect(() => project.tree("out")).toThrow(/ENOENT/);
}
