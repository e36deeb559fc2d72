// The tools that read or rewrite comments, with the lines that docs/other-tools.md and docs/editor.md give for them.
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet } from "../support/snippets.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const recipe = (title: string) => snippet(title, "docs/other-tools.md");

const RULES = `export const [LOW, HIGH] = [0, 9];
export const between = (low: number, high: number) => (n: number) => low <= n && n <= high;
export const rules = { small: (n: number) => n < 9 };
export const sound = (subject: unknown) => !!subject;`;

const TILL = `import { HIGH, LOW, between, rules, sound } from "./rules.js";

/**
 * A till.
 *
 * @remarks It holds coins.
 * @validatedBy {@link sound}, sound
 * @invariant \`this.coins >= 0 && this.coins <9\` - no debt
 * @invariant \`this.name !== "a very long string with many words in it, which goes on and on and on, past the end"\`
 * @public
 */
export class Till {
  /** @validatedBy {@link between}(LOW, HIGH) */
  coins = 0;
  /** @validatedBy {@link rules}.small */
  notes = 0;
  /** @validatedBy {@link sound} (never empty) */
  name = "a";
  owner = this;

  /**
   * Moves coins.
   *
   * @param count - How many
   * @param other - Where to
   * @pre \`count > 0\`
   * @pre \`count <5\`
   * @post \`this.coins === old(this.coins) - count\`
   * @revalidates {@link other}.owner, this.owner
   * @unvalidated entry
   */
  move(count: number, other: Till) {
    this.coins -= count;
    other.coins += count;
  }
}
`;

const open = (files = {}) =>
  createProject(
    {
      "package.json": { name: "till", version: "1.0.0", type: "module" },
      "src/rules.ts": RULES,
      "src/till.ts": TILL,
      ...files,
    },
    toolchain("comment-tools"),
  );

/** What is checked, and the diagnostics. */
async function meaning(project) {
  const { output } = await project.run("validated-by list --json src");
  const { classes, diagnostics } = JSON.parse(output, (key, value) => (key === "line" ? undefined : value));
  return { classes, helps: diagnostics.map(({ help }) => help) };
}

test("prettier-plugin-jsdoc changes no tag's meaning", WIDE, async () => {
  const project = open();
  const before = await meaning(project);
  expect(before.helps).toEqual([]);
  await project.must("prettier --plugin prettier-plugin-jsdoc --write src");
  expect(project.read("src/till.ts")).toContain("{@link between} (LOW, HIGH)");
  expect(await meaning(project)).toEqual(before);
});

test(
  "@homer0's plugin keeps the tags with the recipe, and without it each diagnostic names the cause",
  WIDE,
  async () => {
    const project = open({ ".prettierrc.json": recipe(".prettierrc.json").replace(/,(\s*})/, "$1") });
    const before = await meaning(project);
    await project.must("prettier --write src");
    expect(project.read("src/till.ts")).not.toBe(TILL);
    expect(await meaning(project)).toEqual(before);

    await project.must("prettier --no-config --plugin @homer0/prettier-plugin-jsdoc --write src");
    expect((await meaning(project)).helps).toEqual(Array(3).fill(expect.stringMatching(/@homer0.*other-tools\.md/)));
  },
);

const eslintConfig = (plugin: string, rules: string) => `import ts from "typescript-eslint";
  import plugin from "eslint-plugin-${plugin}";
  export default [ts.configs.base, { files: ["**/*.ts"], plugins: { ${plugin}: plugin }, rules: ${rules} }];`;

test("eslint-plugin-jsdoc accepts the tags with the recipe", WIDE, async () => {
  const rules = recipe("Rules for eslint-plugin-jsdoc").replace(/^export default|;\s*$/g, "");
  const project = open({
    "eslint.config.js": eslintConfig("jsdoc", rules),
    "src/till.ts": TILL.replace(/.*@remarks.*\n/, ""),
  });
  expect(await project.must("eslint src")).toBe("");
});

test("each condition that jsdoc/text-escaping turns off gets a warning that says so", WIDE, async () => {
  const project = open({
    "eslint.config.js": eslintConfig("jsdoc", '{ "jsdoc/text-escaping": ["error", { escapeHTML: true }] }'),
  });
  const conditions = async () => JSON.stringify((await meaning(project)).classes).match(/"validator"/g)!.length;
  const before = await conditions();
  await project.run("eslint --fix src");
  const lost = before - (await conditions());
  expect(lost).toBeGreaterThan(0);
  expect((await meaning(project)).helps).toEqual(
    Array(lost).fill(expect.stringMatching(/text-escaping.*other-tools\.md/)),
  );
});

test.for([
  "typedoc src/till.ts src/rules.ts --emit none --treatWarningsAsErrors",
  "tsc && api-extractor run",
  "eslint src",
])("`%s` refuses the tags until tsdoc.json extends ours", WIDE, async (command) => {
  const off = { enabled: false };
  const project = open({
    "tsconfig.json": tsconfig({ declaration: true }),
    "eslint.config.js": eslintConfig("tsdoc", '{ "tsdoc/syntax": "error" }'),
    "api-extractor.json": {
      mainEntryPointFilePath: "out/till.d.ts",
      apiReport: off,
      docModel: off,
      dtsRollup: off,
      tsdocMetadata: off,
      // That of a link to a validator which the package does not export.
      messages: { extractorMessageReporting: { "ae-unresolved-link": { logLevel: "none" } } },
    },
  });
  expect(await project.run(command)).toMatchObject({ ok: false, output: expect.stringContaining("@validatedBy") });
  project.write({ "tsdoc.json": recipe("tsdoc.json").replace(/,(\s*})/, "$1") });
  await project.must(command);
});

test("Biome flags a validator as unused just where the docs say", WIDE, async () => {
  const project = open({
    "src/use.ts": `import { linked, bare, onParameter } from "./checks.js";
const local = () => true;
// biome-ignore lint/correctness/noUnusedVariables: a tag names it
const excused = () => true;
export const exported = () => true;
/** @validatedBy {@link linked}, bare, {@link local}, excused, exported, import("./checks.js").other */
export function take(/** @validatedBy {@link onParameter} */ n: number) { return n; }`,
  });
  const rules = "--only correctness/noUnusedImports --only correctness/noUnusedVariables";
  const { output } = await project.run(`biome lint ${rules} --write --unsafe src/use.ts`);
  expect(project.read("src/use.ts"), output).toMatch(/^import \{ linked,? \}.*\nconst _local .*\n.*\nconst excused /);
});

test("ESLint 8 takes the rules from an .eslintrc, by the lines that init prints", WIDE, async () => {
  const project = open({
    ".eslintrc.cjs": "",
    "tsconfig.json": {},
    "src/a.js": "const limit = 9;\n/** @pre `m < limit` */\nexport function half(n) { return n; }",
  });
  const lines = (await project.must("validated-by init")).split("ESLint\n")[1].match(/^ {4}.*/gm)!;
  await project.must(lines.slice(0, -2).join(" && "), { npm_config_offline: "true", npm_config_audit: "false" });
  project.write({
    ".eslintrc.cjs": `module.exports = { root: true, extends: "eslint:recommended",
      parserOptions: { ecmaVersion: 2022, sourceType: "module" }, ${lines.slice(-2).join("")} };`,
  });
  const eslint = path.join(toolchain("comment-tools"), "node_modules/eslint-8/bin/eslint.js");
  expect((await project.run(`node "${eslint}" src/a.js`)).output).toMatch(/2:11 .*"m" is not in scope[^]* 1 problem/);
});
