// Errors, unused names and quick fixes.
import { expect, test } from "vitest";
import { fixture, marked, reported } from "../compiler/support.ts";

const [ACCOUNT, SCRATCH] = ["src/account.ts", "src/scratch.ts"];

export function problemTests(editor) {
  test("correct tags have no problem, and an unsaved mistake has one until it is mended", async () => {
    for (const name of [ACCOUNT, "src/transfer.ts", "src/legacy.js"]) expect(await editor.problems(name)).toEqual([]);
    await editor.edit(ACCOUNT, "this.balance <=", "this.balanse <=");
    const [error, ...others] = await editor.diagnostics(ACCOUNT);
    expect([editor.slice(ACCOUNT, error), error.category, error.code, others]).toEqual([
      "balanse",
      "error",
      993104,
      [],
    ]);
    await editor.type(ACCOUNT);
    expect(await editor.problems(ACCOUNT)).toEqual([]);
  });

  test("an edit to another file shows in the tags that depend on it", async () => {
    await editor.problems(ACCOUNT);
    await editor.edit("src/bank.ts", "accepts", "takes");
    expect(await editor.problems(ACCOUNT)).toEqual(["src/account.ts:23:36 VB3104"]);
  });

  test("the errors and warnings are those of check, at the same places", async () => {
    const { files, expected } = marked(fixture("typed-wrong", "wrong"));
    files["wrong/more.ts"] = `import { Graph } from "./wrong.js";\r
/** é😀 @validateBy missing */\r
export class Sub extends Graph {}\r
/** @pre \`missing > 0\` */\r
export function run() {}\r\n`;
    const { compilerOptions } = JSON.parse(editor.project.read("tsconfig.json"));
    editor.project.write({
      ...files,
      "wrong/tsconfig.json": { compilerOptions: { ...compilerOptions, rootDir: "." } },
    });
    const shown: string[] = [];
    for (const name of Object.keys(files)) shown.push(...(await editor.problems(name)));
    expect(shown.toSorted()).toEqual(reported((await editor.project.run("validated-by check -p wrong")).output));
    expect(shown).toEqual(expect.arrayContaining([...expected, "wrong/more.ts:3:26 VB3107"]));
    const categories = (await editor.diagnostics("wrong/more.ts")).map(({ category }) => category);
    expect(categories.toSorted()).toEqual(["error", "warning", "warning"]);
    for (const name of Object.keys(files)) await editor.close(name);
  });

  test("so is an error that shows only as the checks are written", async () => {
    await editor.type(
      SCRATCH,
      "/** @post `result > n` */\nexport function twice(n: number) { const n = 2; return n; }",
    );
    expect(await editor.problems(SCRATCH)).toContain("src/scratch.ts:2:42 VB1020");
  });

  test("a syntax error is reported once, by TypeScript, and greys nothing more", async () => {
    await editor.edit(ACCOUNT, "this.#log.push(amount);", "this.#log.push(amount;");
    expect(await editor.diagnostics(ACCOUNT, "syntactic")).toHaveLength(1);
    expect(await editor.problems(ACCOUNT)).toEqual([]);
    expect(await editor.unused(ACCOUNT)).toEqual(["spare", "reason"]);
  });

  test("what only a tag uses is not greyed, and the rest is", async () => {
    expect(await editor.unused(ACCOUNT)).toEqual(["spare", "reason"]);
    expect(await editor.unused("src/transfer.ts")).toEqual([]);
    expect(await editor.unused("src/legacy.js")).toEqual([]);
  });

  const ORGANISED = ['import { Bank } from "./bank.js";', 'import { positive, short } from "./rules.js";'];
  test.each([
    ["is correct", "positive\n"],
    ["has an error", "positive, missing\n"],
    ["lists a member that is missing", "positive\n", "[depsit] "],
    ["is half-written", "positive.\n"],
    ["cannot be read", "positive positive\n"],
  ])("organising imports keeps the validator of a tag that %s", async (_, text, list = "[deposit, open] ") => {
    await editor.edit(ACCOUNT, "[deposit, open] positive\n", list + text);
    expect(await editor.organised(ACCOUNT)).toEqual(ORGANISED);
    expect(await editor.unused(ACCOUNT)).toEqual(["spare", "reason"]);
  });

  test("in a file that does not parse, it removes nothing", async () => {
    await editor.edit(ACCOUNT, "return fee;", "return spare(fee +);");
    expect(await editor.organised(ACCOUNT)).toContain('import { positive, short, spare } from "./rules.js";');
  });

  test("deleting all that is unused spares what tags use", async () => {
    await editor.edit(
      ACCOUNT,
      "fee: number, reason: string) { return fee; }",
      "fee: number) { const idle = 1; return 0; }",
    );
    const scope = { type: "file", args: { file: editor.at(ACCOUNT) } };
    const after = async (fixId) =>
      editor.byFile((await editor.request("getCombinedCodeFix", { scope, fixId })).changes);
    expect(await after("unusedIdentifier_deleteImports")).toEqual({ [ACCOUNT]: [ORGANISED[1]] });
    expect(await after("unusedIdentifier_delete")).toEqual({
      [ACCOUNT]: [expect.stringMatching(/^close\(pin: string, .* fee: number\) \{ +return 0; \}$/)],
    });
  });

  test.each([
    ["@pre `amont > 0`", "@pre `amount > 0`"],
    ["@pre `this.totl > 0`", "@pre `this.total > 0`"],
    ["@pre amount > 0", "@pre `amount > 0`"],
    ["@validatedBy min(0) max(9)", "@validatedBy min(0), max(9)"],
    ["@validateBy min(0)", "@validatedBy min(0)"],
    ["@pre `amount.toFixed`", "@pre `amount.toFixed()`"],
  ])("the quick fix for %s", async (wrong, right) => {
    await editor.type(SCRATCH, `export class Till {\n  total = 0;\n  /** ${wrong} */\n  add(amount: number) {}\n}`);
    expect(await editor.fixes(SCRATCH)).toEqual([`/** ${right} */`]);
  });

  test("quick fixes import a validator, mend an inherited member, and tag a subclass", async () => {
    await editor.type(SCRATCH, "/** @validatedBy positive */\nexport function add(amount: number) {}");
    expect(await editor.fixes(SCRATCH)).toEqual(['import { positive } from "./rules.js";']);
    await editor.type(SCRATCH, "/** @validatedBy [delte] min(0) */\nexport class Numbers extends Set<number> {}");
    expect(await editor.fixes(SCRATCH)).toEqual(["/** @validatedBy [delete] min(0) */"]);
    const head = 'import { Account } from "./account.js";\n/** @pre `true` */ export function run() {}\n';
    await editor.type(SCRATCH, `${head}export class Savings extends Account {}`);
    expect(await editor.fixes(SCRATCH)).toEqual(["/** @validatedBy super */"]);
    await editor.type(SCRATCH, `${head}/**\n * Saves.\n */\nexport class Savings extends Account {}`);
    expect(await editor.fixes(SCRATCH)).toEqual(["* @validatedBy super"]);
  });

  test("a class that lacks the tag for its interface is warned of, in a file with no tag", async () => {
    const head = 'import type { Ledger } from "./ledger.js";\n';
    const body = "export class Book implements Ledger { lines = 0; note() {} }";
    await editor.type(SCRATCH, head + body);
    expect(await editor.problems(SCRATCH)).toEqual([`${SCRATCH}:2:30 VB3113`]);
    expect(await editor.fixes(SCRATCH)).toEqual(["/** @validatedBy {@link Ledger} */"]);
    await editor.type(SCRATCH, `${head}/** @validatedBy Ledger */\n${body.replace("implements Ledger ", "")}`);
    expect([await editor.problems(SCRATCH), await editor.unused(SCRATCH)]).toEqual([[], []]);
  });

  test("the server lists our codes as ones that have fixes", async () => {
    expect(await editor.request("getSupportedCodeFixes")).toEqual(expect.arrayContaining(["991001", "993104"]));
  });
}
