// Syntax errors that must stay and those that must not matter, and failures of the parser and of the rewriter.
import fs from "node:fs";
import path from "node:path";
import * as oxc from "oxc-parser";
import { expect, test } from "vitest";
import { analyse } from "../../transformer/pipeline/analyse.ts";
import { generate } from "../../transformer/pipeline/generate.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { SAFE_DEPTH, estimateDepth } from "../../transformer/source/depth.ts";
import { parseSync, parserFile } from "../../transformer/source/parser.ts";
import { caught, load } from "../support/load.ts";
import { createProject } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const inClass = (members) => `/** @invariant \`this.n >= 0\` */ export class A { n = 0;\n${members}\n}`;

test.each([
  [inClass("twice(n) { const n = 2; }"), "n = 2"],
  [inClass("twice({ n }) { class n {} }"), "n {}"],
  [inClass("twice = async (...n) => { let [n] = []; };"), "n] ="],
  ["/** @post `true` */ export function twice(n) { let n; }", "n; }"],
  ["if (1) /** @pre `true` */ function f() {}\nexport {};", "function f"],
])("an early error that checks would hide stays an error: %s", (source, place) => {
  for (const fileName of ["a.ts", "a.js"]) {
    const { code, diagnostics } = rewrite(source, fileName);
    expect(code).toBe(source);
    expect(diagnostics).toMatchObject([{ code: "VB1020", start: source.indexOf(place) }]);
  }
});

test.each([
  "f(n) { var n; function n() {} }",
  "f() { function n() {} function n() {} var n; }",
  "f(n) { { const n = 1; } type n = 1; }",
  "f(n) { function g(a: 1): void; function g(a) {} interface I {} interface I {} }",
])("what is legal stays legal: %s", (member) => {
  expect(rewrite(inClass(member), "a.ts").diagnostics).toEqual([]);
});

test.each([
  "// @ts-expect-error: the order is old\nset(unit?: string, n: number) { this.n = n; }",
  "/* @ts-ignore */\n\n// why\nset = (unit?: string, n: number) => { this.n = n; };",
  "set(\nunit?: string,\n// @ts-ignore\nn: number) { this.n = n; }",
  "// @ts-expect-error\nlimit!: number = 1;\nset(unit, n) { this.n = n; }",
])("a grammar error that the user has silenced does not matter: %s", (members) => {
  const { A } = load(inClass(members));
  expect(caught(() => new A().set("m", -1)).member).toBe("set");
  expect(rewrite(inClass(members.replace("@ts-", "")), "a.ts").diagnostics).toMatchObject([{ code: "VB1020" }]);
  expect(rewrite(`// @ts-nocheck\n${inClass(members.replace("@ts-", ""))}`, "a.ts").diagnostics).toEqual([]);
});

test("a directive covers one line, and no error that leaves nothing to read", () => {
  const told = (members) => rewrite(inClass(members), "a.ts").diagnostics;
  expect(told("// @ts-ignore\nf(a?: 1, b: 1) {}\ng(a?: 1, b: 1) {}")).toMatchObject([{ code: "VB1020", line: 4 }]);
  expect(told("// @ts-ignore\nf() { 1 +; }")).toMatchObject([{ code: "VB1020", line: 3 }]);
});

test("what is thrown while a file is read or rewritten becomes a diagnostic with its cause", () => {
  const source = "/** @pre `unknown` */ export function f() {}";
  const isGlobal = () => JSON.parse("{").x;
  const failure = (cause) => ({
    code: source,
    diagnostics: [{ code: "VB1033", message: expect.stringMatching(cause) }],
  });
  expect(rewrite(source, "a.ts", { isGlobal })).toMatchObject(failure(/parser\.test\.ts:\d+: SyntaxError: .*JSON/));

  const analysis = analyse(source, "a.ts", { isGlobal: () => true });
  analysis.plan.functions[0].rules = null;
  expect(generate(analysis, {})).toMatchObject(failure(/TypeError/));
});

test("the parser's addon gives what its package does", () => {
  const code = "export const a: bigint[] = [0n, 1n, /a/gu]; // comment\nlet a;";
  const options = { lang: "ts", showSemanticErrors: true };
  expect(parserFile()).toMatch(/\.node$/);
  expect({ ...parseSync(code, options) }).toEqual({ ...oxc.parseSync("file", code, options) });
});

test("a parser that was installed without its addon is named as the cause", async () => {
  const project = createProject({ "a.ts": inClass("") });
  const copy = (from, to) =>
    fs.cpSync(path.join(checkout, from), path.join(project.folder, "node_modules", to), { recursive: true });
  for (const part of ["package.json", "dist/esm"]) copy(part, `validated-by/${part}`);
  for (const part of ["package.json", "src-js/index.js"]) copy(`node_modules/oxc-parser/${part}`, `oxc-parser/${part}`);
  const addon = `node_modules/${/@oxc-parser[\\/][^\\/]+/.exec(parserFile())[0]}`;
  fs.mkdirSync(path.join(project.folder, addon), { recursive: true });
  fs.writeFileSync(path.join(project.folder, addon, "package.json"), '{ "main": "left-out.node" }');
  const { status, output } = await project.run(
    "node node_modules/validated-by/dist/esm/transformer/cli/main.js list a.ts",
  );
  expect(status).toBe(1);
  expect(output).toMatch(/a\.ts - error VB1032: .*left-out\.node.*\n.*--include=optional/);
});

test.each(["`${dir}/*.json`", "`${a}/*${`${b}/*`}\\`/*`", "<p>src/*.json</p>", "() => /\\/*/"])(
  "%s is not taken for the start of a comment",
  (code) => {
    expect(estimateDepth(`const a = ${code};`)).toBeLessThan(10);
    expect(estimateDepth(`const a = ${code}; ${"(".repeat(500)}`)).toBeGreaterThan(SAFE_DEPTH);
  },
);
