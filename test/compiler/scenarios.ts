// What must hold for every way of compiling. `tools` names the commands, and the folder where they are installed.
import fs from "node:fs";
import path from "node:path";
import { expect, inject, onTestFinished } from "vitest";
import { PLUGIN, tsconfig } from "../support/project.ts";
import {
  PRODUCTION,
  counter,
  createProject,
  fixture,
  mappedWords,
  marked,
  modeOf,
  nextBuild,
  reported,
} from "./support.ts";

export interface Tools {
  build: string;
  /** The same, for a project with references. */
  buildAll: string;
  parent?: string;
}

/** The smallest library with a `console`, since reading the default one takes most of a small build's time. */
export const config = (options = {}, rest = {}) => tsconfig({ lib: ["es2022"], ...options }, rest);
export const globals = (folder = "src") => ({
  [`${folder}/globals.d.ts`]: "declare const console: { log(text: unknown): void };\n",
});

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

export async function switchesModes({ build, parent }: Tools) {
  const options = { incremental: true, tsBuildInfoFile: "out/info.tsbuildinfo" };
  const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config(options) }, parent);
  await project.must("tsc");
  const plain = project.tree("out");
  const scripts = ({ "info.tsbuildinfo": _info, ...rest }) => rest;

  await project.must(build);
  await project.must(build);
  expect(await modeOf(project)).toBe("checked");
  await project.must(build, PRODUCTION);
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));
  await project.must(build);
  expect(await modeOf(project)).toBe("checked");
  await project.must("tsc");
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));

  project.write({ "other.json": config() });
  await project.must(`${build} -p other.json`);
  expect(await modeOf(project)).toBe("checked");
  await project.must(build, PRODUCTION);
  expect(scripts(project.tree("out"))).toEqual(scripts(plain));

  project.remove("out");
  await project.must(build, PRODUCTION);
  expect(project.tree("out")).toEqual(plain);
}

export const solution = () => ({
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "lib/tsconfig.json": config({ composite: true }),
  "lib/src/counter.ts": counter()["src/counter.ts"],
  "app/tsconfig.json": config({ composite: true }, { references: [{ path: "../lib" }] }),
  "app/src/main.ts": `import { Counter } from "../../lib/out/counter.js";
const small = (counter: Counter) => counter.count < 9;
/** @validatedBy {@link small} */
class Small extends Counter {}
const modes = [-1, 9].map((amount) => { try { new Small().add(amount); return "unchecked"; } catch { return "checked"; } });
console.log(modes.join());
`,
  ...globals("app/src"),
});

export async function followsReferences({ buildAll, parent }: Tools) {
  const project = createProject(solution(), parent);
  const after = async (command: string, env = {}) => {
    expect(await project.must(command, env)).toBe("");
    return modeOf(project, "app/out/main.js");
  };
  expect(await after(buildAll, PRODUCTION)).toBe("unchecked,unchecked");
  expect(await after(buildAll)).toBe("checked,checked");
  expect(await after(buildAll, PRODUCTION)).toBe("unchecked,unchecked");
  expect(await after(buildAll)).toBe("checked,checked");
  expect(await after("tsc -b")).toBe("unchecked,unchecked");
  return after;
}

export async function watches({ build, parent }: Tools) {
  const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config() }, parent);
  const watcher = project.start(`${build} --watch`);
  onTestFinished(async () => void (await watcher.stop()));
  const edit = (files) => nextBuild(watcher, () => project.write(files));
  const source = project.read("src/counter.ts");

  expect(await nextBuild(watcher)).toContain("Found 0 errors");
  expect(await modeOf(project)).toBe("checked");
  expect(await edit({ "src/counter.ts": source.replace("@link positive", "@link positiv") })).toContain(
    "Found 1 error.",
  );
  expect(await edit({ "src/counter.ts": source.replace(">= 0", ">= -5") })).toContain("Found 0 errors");
  expect(await modeOf(project)).toBe("unchecked");
  await edit({ "src/counter.ts": source });
  expect(await modeOf(project)).toBe("checked");
  await edit({ "tsconfig.json": config({ plugins: [{ ...PLUGIN, enabled: false }] }) });
  expect(project.read("out/counter.js")).not.toContain("validated-by");
}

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
    "app/src/far.ts": `import { Counter } from "../../lib/out/counter.js";\nexport const Far = class extends Counter {};\n`,
  });
  const { status, output } = await project.run("validated-by check", PRODUCTION);
  expect(reported(output)).toEqual(["app/src/far.ts:2:34 VB3107", "lib/src/more.ts:2:31 VB3107"]);
  expect(status).toBe(0);
  expect(() => project.tree("lib/out")).toThrow(/ENOENT/);
}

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
