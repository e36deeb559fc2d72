// The routes of docs/set-up.md for ts-node, Mocha, Playwright and Deno. TypeScript here is 5.4, the oldest that we claim.
import { describe, expect, test } from "vitest";
import { VIOLATION, bank, expectChecked, expectPlaces, expectPlain } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { release } from "./nodes.ts";
import { node24, toolchain } from "./toolchain.ts";

const open = (files) => createProject(files, toolchain("runners"));
const withTypeError = (text: string) => text.replace("balance: number = 0", "balance: number = 0; wrong: string = 1");
const withoutExtensions = (text: string) => text.replaceAll('.js"', '"');

test.each(["tspc", "validated-by build"])(
  "%s on TypeScript 5.4 adds checks, and none in production",
  async (command) => {
    const project = open({ ...bank(), "tsconfig.json": tsconfig({ sourceMap: true }) });
    const output = await project.must(`tsc -v && ${command} && node --enable-source-maps out/main.js`);
    expect(output).toMatch(/^Version 5\.4\./);
    expectChecked(output);
    expectPlaces(output);
    expectPlain(await project.must(`${command} && node out/main.js`, { NODE_ENV: "production" }));
  },
);

describe("ts-node with Mocha", () => {
  const command = "mocha --require ts-node/register src/main.ts";
  async function setUp(edit = (text: string) => text) {
    const ours = JSON.parse(snippet("tsconfig.json, for ts-node").replace(/,(\s*\})/, "$1"));
    const project = open({
      ...bank((text) => edit(withoutExtensions(text))),
      "package.json": { private: true, scripts: { test: command } },
      "tsconfig.json": tsconfig({ plugins: undefined, module: "commonjs" }, ours),
    });
    expect(await project.must("validated-by init")).toContain('"ts-node": { "compiler": "ts-patch/compiler" }');
    return project;
  }

  test("checks, and is quiet, with type checks or without", async () => {
    const project = await setUp();
    for (const env of [{}, { TS_NODE_TRANSPILE_ONLY: "true", npm_command: "publish" }]) {
      const output = await project.must(command, env);
      expectChecked(output);
      expectPlaces(output);
      expect(output).not.toContain("NODE_ENV");
    }
  });

  test("still reports a type error in a tagged file", async () => {
    expect((await (await setUp(withTypeError)).run(command)).output).toMatch(/account\.ts.*TS2322/);
  });

  test("register serves Mocha, and ts-node where that only transpiles", async () => {
    const project = open({
      ...bank(withoutExtensions),
      "package.json": {},
      "tsconfig.json": tsconfig({ module: "commonjs" }),
    });
    const line = `${snippet("Mocha").trim()} --require ts-node/register/transpile-only src/main.ts`;
    expectChecked(await project.must(line));
  });
});

describe("Playwright", () => {
  const spec = `import { test } from "@playwright/test";
    import { Account } from "./account.js";
    test("withdraws", () => new Account().withdraw(5));`;
  const config = snippet("playwright.config.ts");
  const preloaded = { NODE_OPTIONS: "--import validated-by/register" };

  test.each([
    ["this Node", "module", () => "node", config, {}],
    ["this Node", "commonjs", () => "node", config, {}],
    ["Node 24", "module", node24, config, {}],
    ["Node 22.16, by NODE_OPTIONS", "module", release("22.16"), swap(config, /^import.*/, ""), preloaded],
  ])("on %s, checks what a test imports in a %s package", async (_, type, node, text, env) => {
    const project = open({ ...bank(), "src/a.spec.ts": spec, "playwright.config.ts": text, "package.json": { type } });
    const command = `${node()} ../node_modules/.bin/playwright test`;
    const { output } = await project.run(command, { ...env, PWTEST_CACHE_DIR: project.at("cache") });
    expect(output).toContain(VIOLATION);
    expect(output).not.toContain("VB4");
  });
});

describe("Deno", () => {
  const command = snippet("Deno").trim();
  function setUp(files) {
    const project = open({ "package.json": { devDependencies: { "validated-by": "*" } }, ...files });
    const env = { DENO_DIR: project.at("cache"), DENO_NO_UPDATE_CHECK: "1" };
    return { ...project, run: (line: string, more = {}) => project.run(line, { ...env, ...more }) };
  }
  const sources = (edit = (text: string) => text) => bank((text) => edit(text).replaceAll('.js"', '.ts"'));

  test("checks with exact places, and leaves no file behind", async () => {
    const project = setUp(sources());
    const { output } = await project.run(command);
    expectChecked(output);
    expectPlaces(output);
    expect(Object.keys(project.tree("src"))).toEqual(["account.ts", "checks.ts", "main.ts"]);
    expectPlain((await project.run(command, { NODE_ENV: "production" })).output);
  });

  test("compiles with the project's options, and checks JavaScript too", async () => {
    const tagged = (name: string, member = "") =>
      `/** @invariant \`false\` */ class A { ${member} }\ntry { new A(); } catch { console.log("${name}"); }`;
    const project = setUp({
      "deno.json": { compilerOptions: { jsx: "react", jsxFactory: "String" } },
      "src/a.tsx": tagged("tsx", "constructor(private view = <p />) {}"),
      "src/b.mjs": tagged("mjs"),
      "src/c.cjs": `require("../package.json"); require("./d.cts"); ${tagged("cjs")}`,
      "src/d.cts": tagged("cts", "n: number = 0;"),
      "src/main.ts": 'import "./a.tsx"; import "./b.mjs"; import "./c.cjs";',
    });
    expect((await project.run(command)).output).toBe("tsx\nmjs\ncts\ncjs\n");
  });

  test("deno test checks, and still reports type errors", async () => {
    const project = setUp(sources());
    const line = swap(command, "deno run", "deno test");
    expectChecked((await project.run(line)).output);
    project.write(sources(withTypeError));
    expect((await project.run(line)).output).toContain("TS2322");
  });
});
