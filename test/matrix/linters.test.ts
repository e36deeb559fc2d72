import path from "node:path";
import { describe, expect, test } from "vitest";
import { config, fixture, reported } from "../compiler/support.ts";
import { createProject } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("editors");

const WRONG = `const positive = (n: number) => n > 0;
export class Till {
  /** é😀 @pre \`amont > 0\` */
  add(amount: number) { return amount; }
  /** @validatedBy positive positive */
  take(amount: number) { return amount; }
  /** @pre amount > 0 */
  set(amount: number) { return amount; }
}
`.replaceAll("\n", "\r\n");

const MENDED = ["/** é😀 @pre `amount > 0` */", "/** @validatedBy positive, positive */", "/** @pre `amount > 0` */"];

const UNUSED = ["src/account.ts:1 spare", "src/account.ts:33 reason", "src/names.ts:2 limit"];

const files = {
  ...fixture("editor"),
  "src/wrong.ts": `\uFEFF${WRONG}`,
  "src/names.ts": `import type { Bank } from "./bank.js";
const limit = 9;
const floor = 0;
function check(check: number) { return check > 0; }
/**
 * @pre \`(bank as Bank).reserve < limit && limit > floor\`
 * @validatedBy check
 */
export function lend(limit: number, bank: unknown) {}
`,
  "src/ambient.ts": "/** @pre `n < ambientLimit && n > configuredLimit` */\nexport const cap = (n: number) => n;\n",
  "src/globals.d.ts": "declare const ambientLimit: number;\n",
  "tsconfig.json": config({ allowJs: true }),
};

const eslintConfig = (typed: boolean) => `import tseslint from "typescript-eslint";
import validatedBy from "validated-by/eslint";
export default [
  { ignores: ["**/*.d.ts"] },
  ...tseslint.configs.recommended,
  validatedBy.configs.recommended,
  { plugins: { "validated-by": validatedBy } },
  { languageOptions: { globals: { configuredLimit: "readonly" }, parserOptions: { projectService: ${typed} } } },
];`;

describe.each([
  ["9", "eslint-9", false],
  ["10", "eslint", true],
])("ESLint %s", async (major, name, typed) => {
  const project = createProject({ ...files, "eslint.config.js": eslintConfig(typed) }, parent);
  const eslint = `node "${path.join(parent, "node_modules", name, "bin/eslint.js")}"`;
  let linted;
  async function messages(rule: string) {
    linted ??= project.run(`${eslint} --format json src`);
    return JSON.parse((await linted).output).flatMap(({ filePath, messages: all }) =>
      all
        .filter(({ ruleId }) => ruleId.endsWith(rule))
        .map((each) => ({ ...each, file: path.relative(project.folder, filePath) })),
    );
  }

  test("is that version", async () => expect(await project.must(`${eslint} -v`)).toMatch(new RegExp(`^v${major}\\.`)));

  test("valid-tags reports what list reports, and knows the globals of the settings and of the types", async () => {
    const found = (await messages("valid-tags")).map(
      ({ file, line, column, message }) => `${file}:${line}:${column} ${/\[(VB\d+)\]$/.exec(message)![1]}`,
    );
    const listed = reported((await project.run("validated-by list src/wrong.ts")).output);
    expect(listed).toHaveLength(3);
    expect(found).toEqual([...(typed ? [] : ["src/ambient.ts:1:15 VB1001"]), ...listed]);
  });

  test("its suggestions mend the tags", async () => {
    const wrong = (await messages("valid-tags")).filter(({ file }) => file === "src/wrong.ts");
    const mended = wrong.map(({ line, suggestions: [{ fix }] }) =>
      (WRONG.slice(0, fix.range[0]) + fix.text + WRONG.slice(fix.range[1])).split("\n")[line - 1].trim(),
    );
    expect(mended).toEqual(MENDED);
  });

  test("uses-names leaves unused only what no tag names", async () => {
    const unused = (await messages("no-unused-vars")).map(
      ({ file, line, message }) => `${file}:${line} ${message.split("'")[1]}`,
    );
    expect(unused).toEqual(UNUSED);
  });
});

test("the plugin loads by require, and has the type that ESLint asks for", async () => {
  const use = `import { defineConfig } from "eslint/config";
import validatedBy from "validated-by/eslint";
export default defineConfig(validatedBy.configs.recommended, { plugins: { "validated-by": validatedBy } });`;
  const project = createProject(
    {
      "src/a.mts": use,
      "src/b.cts": use,
      "tsconfig.json": config({ noEmit: true }),
      "eslint.config.cjs": 'module.exports = [require("validated-by/eslint").configs.recommended];',
      "wrong.js": "/** @pre `m > 0` */\nexport function half(n) {}",
    },
    parent,
  );
  expect(await project.must("tsc")).toBe("");
  expect((await project.run("eslint wrong.js")).output).toMatch(
    /1:11 +error +"m" is not in scope.*validated-by\/valid-tags/,
  );
});

test("both rules read the scripts of a Vue component", async () => {
  const project = createProject(
    {
      "eslint.config.js": `import vue from "vue-eslint-parser";
        import tseslint from "typescript-eslint";
        import validatedBy from "validated-by/eslint";
        const languageOptions = { parser: vue, parserOptions: { parser: tseslint.parser } };
        export default [validatedBy.configs.recommended, { files: ["*.vue"], languageOptions, rules: { "no-unused-vars": "error" } }];`,
      "till.vue": `<template><p>é😀</p></template>
<script setup lang="ts">
import { positive, spare } from "./rules.js";
/** @validatedBy positive
 * @pre \`m > 0\` */
function take(n: number) { return n; }
take(1);
</script>`,
    },
    parent,
  );
  expect((await project.run("eslint till.vue")).output.match(/\d+:\d+ +error +\S+/g)).toEqual([
    expect.stringMatching(/^3:20 .*spare/),
    expect.stringMatching(/^5:10 .*"m"/),
  ]);
});

test("oxlint reports the same, and applies the suggestions", async () => {
  const settings = {
    jsPlugins: [
      { name: "validated-by", specifier: "validated-by/eslint" },
      { name: "ts", specifier: "@typescript-eslint/eslint-plugin" },
    ],
    // oxlint's own rule cannot be told that a name is used.
    rules: {
      "no-unused-vars": "off",
      "ts/no-unused-vars": "warn",
      "validated-by/valid-tags": "error",
      "validated-by/uses-names": "error",
    },
    globals: { configuredLimit: "readonly" },
  };
  const project = createProject({ ...files, ".oxlintrc.json": settings }, parent);
  const { output } = await project.run("oxlint --format unix src");
  const unused = [...output.matchAll(/^(\S+?:\d+):\d+: '(\w+)' .*never used.*ts\(no-unused-vars/gm)];
  expect(unused.map(([, place, name]) => `${place} ${name}`).toSorted()).toEqual(UNUSED);
  const found = [...output.matchAll(/^(\S+?:\d+):\d+: .*\[(VB\d+)\]/gm)].map(([, place, code]) => `${place} ${code}`);
  expect(found.toSorted()).toEqual([
    "src/ambient.ts:1 VB1001",
    "src/wrong.ts:3 VB1001",
    "src/wrong.ts:5 VB1004",
    "src/wrong.ts:7 VB1015",
  ]);

  await project.run("oxlint -A ts/no-unused-vars --fix-suggestions src/wrong.ts");
  expect(project.read("src/wrong.ts").match(/\/\*\*.*\*\//g)).toEqual(MENDED);
});
