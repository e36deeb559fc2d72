// Plain JavaScript under `validated-by/register`. The matrix runs these on several releases of Node.
import { expect, test } from "vitest";
import { createProject } from "./project.ts";
import { snippet } from "./snippets.ts";

const COUNTER = `/** @validatedBy small */
class Counter {
  n = 0;
  add() { this.n += 9; }
  get next() { return (this.n += 9); }
  fail() { throw new Error("mine"); }
}
function small(counter) { return counter.n < 5; }
`;
const MODULE = `${COUNTER}export { Counter };`;
const COMMONJS = `${COUNTER}exports.Counter = Counter;`;
const VIOLATION = "Counter.add() broke small";

const imports = (file: string, call = "add()") => `import { Counter } from "./${file}";\nnew Counter().${call};`;
const requires = (file: string) => `const { Counter } = require("./${file}");\nnew Counter().add();`;
const files = { "main.mjs": imports("a.mjs"), "a.mjs": MODULE };
const command = "--import validated-by/register main.mjs";

type Parent = () => string | undefined;
const runner =
  (node: () => string, parent: Parent) =>
  (files, args: string, env = {}) =>
    createProject({ "package.json": {}, ...files }, parent()).run(`${node()} ${args}`, env);

/** Each way in which Node loads a file. */
export function testLoading(node = () => "node", parent: Parent = () => undefined) {
  const run = runner(node, parent);

  test.each([
    ["a module", "main.mjs", { "main.mjs": imports("a.mjs"), "a.mjs": MODULE }],
    ["a module with a query", "main.mjs", { "main.mjs": imports("a.mjs?v=1"), "a.mjs": MODULE }],
    ["a module known by its syntax alone", "main.js", { "main.js": imports("a.js"), "a.js": MODULE }],
    ["CommonJS", "main.cjs", { "main.cjs": requires("a.js"), "a.js": COMMONJS }],
    ["CommonJS from a module", "main.mjs", { "main.mjs": imports("a.cjs"), "a.cjs": COMMONJS }],
    ["a module from CommonJS", "main.cjs", { "main.cjs": requires("a.mjs"), "a.mjs": MODULE }],
    ["an entry with a byte-order mark", "main.js", { "main.js": `\uFEFF${COUNTER}new Counter().add();` }],
    ["an entry with a shebang", "main.mjs", { "main.mjs": `#!/usr/bin/env node\n${COUNTER}new Counter().add();` }],
    [
      "a worker",
      "main.cjs",
      { "main.cjs": 'new (require("worker_threads").Worker)("./w.mjs");', "w.mjs": imports("a.mjs"), "a.mjs": MODULE },
    ],
  ])("checks %s", async (_, main, files) => {
    const { ok, output } = await run(files, `--import validated-by/register ${main}`);
    expect(output).toContain(VIOLATION);
    expect(ok).toBe(false);
  });

  test("checks a module behind a required one, or warns where Node cannot", async () => {
    const more = { "main.cjs": requires("b.mjs"), "b.mjs": 'export * from "./a.mjs";' };
    const hasHook = (await run({}, `-p "'registerHooks' in require('module')"`)).output.includes("true");
    const { output } = await run({ ...files, ...more }, "--import validated-by/register main.cjs");
    expect(output).toContain(hasHook ? VIOLATION : "a.mjs:1:1 - warning VB4003");
  });

  test("loads by --require too", async () => {
    expect((await run(files, "--require validated-by/register main.mjs")).output).toContain(VIOLATION);
  });
}

/** The mode, the options, and what is reported. */
export function testReporting(node: () => string, parent: Parent) {
  const run = runner(node, parent);

  test.each([{ NODE_ENV: "production" }, { VALIDATED_BY: "off" }])("does nothing under %o", async (env) => {
    expect(await run(files, command, env)).toMatchObject({ ok: true, output: "" });
  });

  test.each([
    ["a.mjs", MODULE],
    ["a.cjs", COMMONJS],
  ])("keeps the lines of %s, and maps its columns", async (name, text) => {
    const failing = { "main.mjs": imports(name, "fail()"), [name]: text };
    expect((await run(failing, command)).output).toContain(`${name}:6:`);
    expect((await run(failing, `--enable-source-maps ${command}`)).output).toContain(`${name}:6:18`);
  });

  test("lets a module read its own source as it is", async () => {
    const self = `${COMMONJS} console.log(require("fs").readFileSync(__filename, "utf8"));`;
    expect((await run({ "main.cjs": self }, "--import validated-by/register main.cjs")).output).toBe(`${self}\n`);
  });

  test("takes options from package.json, and names a wrong one", async () => {
    const getter = { ...files, "main.mjs": imports("a.mjs", "next") };
    expect((await run(getter, command)).ok).toBe(true);
    expect((await run({ ...getter, "package.json": snippet("package.json") }, command)).output).toContain(
      "broke small",
    );
    expect((await run({ ...files, "package.json": { validatedBy: { exclude: "a.mjs" } } }, command)).ok).toBe(true);
    const wrong = await run({ ...files, "package.json": { validatedBy: { entry: "no" } } }, command);
    expect(wrong.output).toMatch(/package\.json.*VB2002.*"entry"/);
  });

  test.each([
    ["a.mjs", MODULE],
    ["a.cjs", COMMONJS],
  ])("stops at a bad tag in %s, and shows a warning once", async (name, text) => {
    const edited = (from: string, to: string) =>
      run({ "main.mjs": imports(name), [name]: text.replace(from, to) }, command);
    expect(await edited("small", "smal")).toMatchObject({
      ok: false,
      output: expect.stringMatching(/a\..js:1:18 - error VB1/),
    });
    const warned = await edited("@validatedBy", "@validateBy");
    expect(warned.output.match(/a\..js:1:5 - warning VB1/g)).toHaveLength(1);
    expect(warned.ok).toBe(true);
  });

  test("warns of an include that matches nothing", async () => {
    const { output } = await run({ ...files, "package.json": { validatedBy: { include: "scr" } } }, command);
    expect(output.match(/package\.json:1:1 - warning VB4010.*scr/g)).toHaveLength(1);
  });
}

/** Other loaders, and files that get past the hooks. */
export function testNeighbours(node: () => string, parent: Parent) {
  const run = runner(node, parent);

  /** Another loader, which serves a.mjs and asks no other. It is registered before us, or after. */
  const loaders = (source: string) => ({
    "hooks.mjs": `import fs from "node:fs";
      export const load = (url, context, next) =>
        url.includes("/a.mjs") ? { format: "module", shortCircuit: true, source: ${source} } : next(url, context);`,
    "other.mjs": `import Module from "node:module";
      import { load } from "./hooks.mjs";
      if (Module.registerHooks) Module.registerHooks({ load }); else Module.register("./hooks.mjs", import.meta.url);`,
  });
  const orders = [`--import ./other.mjs ${command}`, "--import validated-by/register --import ./other.mjs main.mjs"];

  test.each(orders)("checks what another loader reads by itself, or fails: %s", async (args) => {
    const reading = loaders('fs.readFileSync(new URL(url), "utf8") + "// compiled"');
    expect((await run({ ...files, ...reading }, args)).output).toContain(VIOLATION);
    const cached = loaders(JSON.stringify(`${MODULE}// compiled`));
    expect((await run({ ...files, ...cached }, args)).output).toMatch(/a\.mjs.*VB4001/);
  });

  test("lets a mocking library serve a stand-in", async () => {
    const mocked = { "main.mjs": imports("a.mjs?mock=1"), ...loaders('"export class Counter { add() {} }"') };
    expect(await run({ ...files, ...mocked }, orders[1])).toEqual({ ok: true, status: 0, output: "" });
  });

  const evaluating = `const file = require.resolve("./a.js");
    require("vm").runInThisContext("var exports = {};" + require("fs").readFileSync(file, "utf8"), file);`;
  test.each([
    ["imported beside it", "main.mjs", { "main.mjs": `import "validated-by/register";\n${imports("a.mjs")}` }],
    ["required before it", `--require ./a.js ${command}`, {}],
    ["evaluated by a runner", "--import validated-by/register main.cjs", { "main.cjs": evaluating }],
  ])("fails for a tagged file that was %s", async (_, args, more) => {
    expect(await run({ ...files, "a.js": COMMONJS, ...more }, args)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/a\.m?js:1:1 - error VB4001/),
    });
  });

  test("does not fail for a file that got its tags after it was loaded", async () => {
    const editing = `require("./a.js"); require("fs").writeFileSync("a.js", ${JSON.stringify(COMMONJS)});`;
    const result = await run({ "a.js": "", "main.cjs": editing }, "--import validated-by/register main.cjs");
    expect(result).toEqual({ ok: true, status: 0, output: "" });
  });

  test("leaves V8's coverage of blocks as it is", async () => {
    const project = createProject({ "main.mjs": "const f = (n) => (n ? 1 : 2);\nf(1);" }, parent());
    await project.must(`${node()} ${command}`, { NODE_V8_COVERAGE: "coverage" });
    const scripts = Object.values(project.tree("coverage")).flatMap((text) => JSON.parse(text).result);
    const { ranges } = scripts.find(({ url }) => url.endsWith("/main.mjs")).functions[1];
    expect(ranges.map(({ count }) => count)).toEqual([1, 0]);
  });
}
