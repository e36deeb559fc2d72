import { describe, expect, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain, misspeltBank } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { toolchain } from "./toolchain.ts";

const JEST = "jest --runInBand --cacheDirectory cache";
const ESM = { NODE_OPTIONS: "--experimental-vm-modules --no-warnings" };
const BABEL = { presets: ["@babel/preset-typescript"] };

function open(next: unknown, { files = bank(), options = "", esm = false, tools = "hosts" } = {}) {
  const config = swap(snippet("jest.config.mjs"), 'next: "ts-jest"', `next: ${JSON.stringify(next)}, ${options}`);
  const rest = `moduleNameMapper: { "^(\\\\./(account|checks|main))\\\\.js$": "$1" }, extensionsToTreatAsEsm: ${esm ? '[".ts"]' : "[]"}, transform:`;
  const project = {
    ...files,
    "package.json": { type: esm ? "module" : "commonjs" },
    "tsconfig.json": tsconfig({ plugins: [], types: ["node"], module: esm ? "esnext" : "commonjs" }),
    "jest.config.mjs": swap(config, "transform:", rest),
    "main.test.js": `test("runs", () => ${esm ? "import" : "void require"}("./src/main.ts"));`,
  };
  return createProject(project, toolchain(tools));
}

const commonJsBabel = ["babel-jest", { ...BABEL, plugins: ["@babel/plugin-transform-modules-commonjs"] }];

describe.each([
  ["ts-jest", "ts-jest", ["ts-jest", { useESM: true }]],
  ["babel-jest", commonJsBabel, ["babel-jest", BABEL]],
  ["@swc/jest", "@swc/jest", "@swc/jest"],
])("in front of %s", (_, next, esmNext) => {
  test("follows the mode and the options through a warm cache", async () => {
    const project = open(next);
    for (const output of [await project.must(JEST), await project.must(JEST)]) {
      expectChecked(output);
      expectPlaces(output);
      expect(output).toContain("getter: passed");
      expect(output).not.toMatch(/at \w+\.raise/);
    }
    expectPlain(await project.must(JEST, { VALIDATED_BY: "off" }));
    project.write({ "jest.config.mjs": swap(project.read("jest.config.mjs"), "next:", "getters: true, next:") });
    expect(await project.must(JEST)).toMatch(/getter: .*broke solvent/);
  });

  test("checks ES modules", async () => {
    const output = await open(esmNext, { esm: true }).must(JEST, ESM);
    expectChecked(output);
    expectPlaces(output);
  });

  test("reports coverage on the user's lines", async () => {
    const files = bank((text) => text.replace(/^attempt\("getter".*/m, ""));
    const project = open(next, { files });
    const output = await project.must(`${JEST} --coverage --coverageReporters lcovonly`);
    expectChecked(output);
    expectPlaces(output, { columns: false });
    expect(output).toMatch(/withdraw.* \(.*account\.ts:14:/);
    const record = project
      .read("coverage/lcov.info")
      .split("SF:")
      .find((each) => each.startsWith("src/account.ts"))!;
    const lines = [...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, hits]) => [Number(line), Number(hits)]);
    expect(lines).toContainEqual([13, 1]);
    expect(lines).toContainEqual([19, 0]);
    expect(lines).toContainEqual([24, 2]);
  });
});

test("the oldest Jest checks", async () => {
  const output = await open(commonJsBabel, { tools: "hosts-oldest" }).must(JEST);
  expectChecked(output);
  expectPlaces(output);
});

test("ts-jest reports the user's type error at its place, and nothing else", async () => {
  const files = bank((text) => text.replace("balance: number = 0", 'balance: number = "0"'));
  const { ok, output } = await open("ts-jest", { files }).run(JEST);
  expect(ok).toBe(false);
  expect(output).toMatch(/account\.ts\S*:\S*10\S*:\S*3/);
  expect(output.match(/TS\d+/g)).toEqual(["TS2322"]);
});

test("ts-jest loads a validator that only a type import names, and still hoists jest.mock", async () => {
  const files = bank((text) => text.replace("import { solvent }", "import type { solvent }"));
  const project = open("ts-jest", { files });
  project.write({
    "src/mock.test.ts": `import { solvent } from "./checks.js";
      declare const jest: any, test: any, expect: any;
      jest.mock("./checks.js", () => ({ solvent: () => "mocked" }));
      /** @validatedBy solvent */ class A { balance = 0; }
      test("mocks", () => expect(() => new A()).toThrow("broke solvent: mocked"));`,
  });
  const output = await project.must(JEST);
  expectChecked(output);
  expect(output).toContain("2 passed");
});

test("fails when the next transformer compiles the file on the disk", async () => {
  const project = open("./reread.js");
  project.write({
    "reread.js": `const swc = require("@swc/jest").createTransformer();
      exports.process = (_, file, options) => swc.process(require("fs").readFileSync(file, "utf8"), file, options);`,
  });
  expect(await project.run(JEST)).toMatchObject({ ok: false, output: expect.stringMatching(/account\.ts.*VB4001/) });
});

test("checks the script of a component", async () => {
  const project = createProject(
    {
      "package.json": { jest: { transform: { "\\.vue$": ["validated-by/jest", { next: "./vue.js" }] } } },
      "vue.js": `const swc = require("@swc/jest").createTransformer();
        const { parse } = require("vue/compiler-sfc");
        exports.process = (text, file, options) => swc.process(parse(text).descriptor.script.content, file + ".js", options);`,
      "A.vue": "<script>/** @invariant `this.n < 5` */ export class A { n = 9; }</script>",
      "a.test.js": 'test("fails", () => expect(() => new (require("./A.vue").A)()).toThrow("this.n < 5"));',
    },
    toolchain("hosts"),
  );
  expect(await project.must(JEST)).toContain("1 passed");
});

test("stands in front of babel-jest by default", async () => {
  const project = createProject(
    {
      "package.json": { jest: { transform: { "\\.js$": "validated-by/jest" } } },
      "a.test.js": `/** @validatedBy never */ class A {}
        function never() { return false; }
        test("fails", () => expect(() => new A()).toThrow("broke never"));`,
    },
    toolchain("hosts"),
  );
  expect(await project.must(JEST)).toContain("1 passed");
});

test.each([
  ["a bad tag", () => open("@swc/jest", { files: misspeltBank() }), /account\.ts:8:25 - error VB1/],
  ["an unknown option", () => open("@swc/jest", { options: "nxet: 1" }), /VB2001.*"nxet"/],
  ["a wrong next", () => open(7), /VB2002.*"next"/],
  ["a missing transformer", () => open("./missing.js"), /VB4002.*cannot be found/],
  ["what is not a transformer", () => open("<rootDir>/package.json"), /VB4002.*not a Jest transformer/],
])("explains %s", async (_, project, message) => {
  expect(await project().run(JEST)).toMatchObject({ ok: false, output: expect.stringMatching(message) });
});
