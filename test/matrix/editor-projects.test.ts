// The plugin in projects of other shapes, each with a server of its own.
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { config, counter, fixture, globals, modeOf, solution } from "../compiler/support.ts";
import { ENTRY, LOG, actionsOf } from "../editor/editor.ts";
import { startServer } from "../editor/tsserver.mjs";
import { createProject } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const NAME_ONLY = { name: ENTRY.name };
const WRONG = "/** @pre `missing > 0` */\nexport function run() {}\n";

function open(project, flags: string[] = [], home = parent) {
  const editor = actionsOf(startServer(home, project.folder, [...LOG, ...flags]));
  onTestFinished(async () => void (await editor.stop()));
  return editor;
}

test("one entry serves the build too", async () => {
  const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config({ plugins: [ENTRY] }) }, parent);
  await project.must("tspc");
  expect(await modeOf(project)).toBe("checked");
});

test("after ts-patch install, which puts the transformer into tsserver too, each error shows once", async () => {
  const files = { "src/a.ts": WRONG, "src/b.ts": "/** @pre `n.size` */\nexport function run(n: number) {}\n" };
  const project = createProject({ ...files, "tsconfig.json": config({ plugins: [ENTRY] }) }, parent);
  for (const name of ["typescript", "ts-patch"])
    fs.cpSync(path.join(parent, "node_modules", name), project.at(`node_modules/${name}`), { recursive: true });
  await project.must("node node_modules/ts-patch/bin/ts-patch.js install");
  const editor = open(project, ["--pluginProbeLocations", parent], project.folder);
  expect(await editor.problems("src/a.ts")).toEqual(["src/a.ts:1:11 VB1001"]);
  expect(await editor.problems("src/b.ts")).toEqual(["src/b.ts:1:13 VB3104"]);
  expect(await editor.completions(await editor.edit("src/b.ts", "size", "‸"))).toContain("toFixed");
});

test("a file with no tag gets tsserver's own answers", async () => {
  const text = `import { Bank } from "./bank.js";
import { spare } from "./rules.js";
/** @pre the bank is open */
export function audit(bank: Bank, idle: number): string { return bank.res‸erve; }`;
  const [withIt, without] = await Promise.all(
    [[NAME_ONLY], []].map(async (plugins) => {
      const project = createProject(
        { ...fixture("editor"), "src/a.ts": "", "tsconfig.json": config({ plugins }) },
        parent,
      );
      const editor = open(project);
      const place = await editor.type("src/a.ts", text);
      const asked = { ...place, filesToSearch: [place.file], scope: { type: "file", args: { file: place.file } } };
      const commands =
        `semanticDiagnosticsSync suggestionDiagnosticsSync quickinfo completionInfo definitionAndBoundSpan
        references rename documentHighlights organizeImports`.split(/\s+/);
      const answers = await Promise.all(commands.map((command) => editor.request(command, asked)));
      expect(answers.filter((answer) => Object.keys(answer).length === 0)).toEqual([]);
      return JSON.stringify(answers).replaceAll(project.folder, "");
    }),
  );
  expect(withIt).toBe(without);
});

test("the entry's options hold, a wrong one is shown, and noUnusedLocals counts tags", async () => {
  const strict = { noUnusedLocals: true, noUnusedParameters: true };
  const configOf = (options) => config({ ...strict, jsx: "preserve", plugins: [{ ...NAME_ONLY, ...options }] });
  const files = { ...fixture("editor"), "src/wrong.tsx": WRONG, "src/generated/wrong.ts": WRONG };
  const project = createProject({ ...files, "tsconfig.json": configOf({ exclude: "src/generated" }) }, parent);
  const editor = open(project);
  expect(await editor.problems("src/wrong.tsx")).toEqual(["src/wrong.tsx:1:11 VB1001"]);
  expect(await editor.problems("src/generated/wrong.ts")).toEqual([]);
  expect(await editor.unused("src/account.ts", "semantic")).toEqual(["spare", "reason"]);
  // "All imports in this declaration are unused" becomes a complaint about the one that is.
  await editor.edit("src/account.ts", "short, spare }", "short }");
  expect(await editor.unused("src/account.ts", "semantic")).toEqual(["reason"]);

  project.write({ "tsconfig.json": configOf({ exlude: "src/generated" }) });
  editor.tell("reloadProjects");
  expect(await editor.problems("src/wrong.tsx")).toHaveLength(1);
  const file = project.at("tsconfig.json");
  const shown = await editor.request("semanticDiagnosticsSync", { file, projectFileName: file });
  expect(shown.map(({ text }) => text)).toEqual([expect.stringContaining('Did you mean "exclude"?')]);
});

test("a JavaScript project that is not type-checked", async () => {
  const jsconfig = { compilerOptions: { module: "nodenext", lib: ["es2022"], types: [], plugins: [NAME_ONLY] } };
  const editor = open(createProject({ ...fixture("editor"), "jsconfig.json": jsconfig }, parent));
  expect(await editor.unused("src/legacy.js")).toEqual([]);
  const names = await editor.completions(await editor.edit("src/legacy.js", "this.level > 0", "this.‸"));
  expect(names).toContain("level");
  expect(names.filter((name) => !editor.textOf("src/legacy.js").includes(name))).toEqual([]);
  await editor.edit("src/legacy.js", "by.step + this.", "bye");
  expect(await editor.problems("src/legacy.js")).toEqual(["src/legacy.js:6:16 VB1001"]);
});

test("a rename crosses project references that have not been built", async () => {
  const files = solution();
  for (const name of ["lib", "app"]) files[`${name}/tsconfig.json`].compilerOptions.plugins = [NAME_ONLY];
  files["lib/src/counter.ts"] = files["lib/src/counter.ts"].replace(
    "@validatedBy {@link positive}",
    "@invariant `this.count >= 0`",
  );
  files["app/src/main.ts"] = files["app/src/main.ts"].replace(
    "@validatedBy {@link small}",
    "@invariant `this.count < 9`",
  );
  const editor = open(createProject(files, parent));
  expect(await editor.problems("app/src/main.ts")).toEqual([]);
  for (const [name, piece] of [
    ["app/src/main.ts", "`this.‸count"],
    ["lib/src/counter.ts", "{ ‸count = 0"],
  ]) {
    const renamed = await editor.rename(await editor.find(name, piece), "NEW");
    expect(renamed["app/src/main.ts"]).toContain("/** @invariant `this.NEW < 9` */");
    expect(renamed["lib/src/counter.ts"]).toContain("/** @invariant `this.NEW >= 0` */");
  }
});

test("from one keystroke to the next, two copies of a package stay one, and one that only a tag imports stays", async () => {
  const install = (folder: string, types: string) => ({
    [`node_modules/${folder}/package.json`]: { name: path.basename(folder), version: "1.0.0", types: "index.d.ts" },
    [`node_modules/${folder}/index.d.ts`]: types,
  });
  const money = "export declare class Money { private cents: number }";
  const files = {
    ...install("money", money),
    ...install("rules/node_modules/money", money),
    ...install("rules", 'import { Money } from "money"; export declare function isSum(sum: Money): boolean;'),
    "src/a.ts": `import type { Money } from "money";
/** @validatedBy import("rules").isSum */
export function pay(sum: Money) {}`,
    "tsconfig.json": config({ plugins: [NAME_ONLY] }),
  };
  const editor = open(createProject(files, parent));
  const counts: number[] = [];
  for (const type of ["Money ", "string", "Money"]) {
    await editor.type("src/a.ts", files["src/a.ts"].replace("sum: Money", `sum: ${type}`));
    counts.push((await editor.problems("src/a.ts")).length);
  }
  expect(counts).toEqual([0, 1, 0]);
});

const VUE = { name: "@vue/typescript-plugin" };
test.each([
  ["before", [VUE, NAME_ONLY]],
  ["after", [NAME_ONLY, VUE]],
])("with Vue's plugin %s ours, tags see components, and a rename in a component reaches them", async (_, plugins) => {
  const home = toolchain("typescript-5");
  const files = {
    "src/App.vue": `<script lang="ts">export const LIMIT = 5;</script>
<script setup lang="ts">import { Cart } from "./cart"; const cart = new Cart(); cart.total;</script>`,
    "src/cart.ts": `import { LIMIT } from "./App.vue";
/** @invariant \`this.total <= LIMIT.length\` */
export class Cart { total = 0; }`,
    "tsconfig.json": config({ plugins, module: "preserve", moduleResolution: "bundler" }),
  };
  const editor = open(createProject(files, home), [], home);
  editor.tell("configure", { extraFileExtensions: [{ extension: ".vue", isMixedContent: false, scriptKind: 7 }] });
  expect(await editor.problems("src/cart.ts")).toEqual(["src/cart.ts:2:37 VB3104"]);
  const renamed = await editor.rename(await editor.find("src/App.vue", "cart.‸total"), "NEW");
  expect(renamed["src/cart.ts"]).toContain("/** @invariant `this.NEW <= LIMIT.length` */");
});

test("if the plugin throws, the editor gets tsserver's answer and the log gets the error", async () => {
  const project = createProject(
    {
      "src/a.ts": `${WRONG}export const count: number = "one";`,
      "tsconfig.json": config({ plugins: [{ name: "damaged/editor" }] }),
    },
    parent,
  );
  fs.cpSync(path.join(parent, "node_modules/validated-by"), project.at("node_modules/damaged"), { recursive: true });
  project.write({
    "node_modules/damaged/dist/cjs/transformer/pipeline/analyse.js":
      'exports.analyse = () => { throw new Error("damaged"); };',
  });
  const editor = open(project, ["--pluginProbeLocations", project.folder]);
  expect(await editor.problems("src/a.ts")).toEqual(["src/a.ts:3:14 2322"]);
  expect(project.read("tsserver.log")).toMatch(/validated-by: getSemanticDiagnostics failed: Error: damaged\n +at /);
});
