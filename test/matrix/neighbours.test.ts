// What is particular to one bundler: its own mode, its cache, and the plugins and loaders beside ours.
import { describe, expect, onTestFinished, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet, swap, withoutPlugin } from "../support/snippets.ts";
import { bundlers } from "./bundlers.ts";
import { toolchain } from "./toolchain.ts";

const compiler = (more = {}) => tsconfig({ plugins: [], sourceMap: true, types: ["node"], ...more });
const open = (files) => createProject({ ...bank(), "tsconfig.json": compiler(), ...files }, toolchain("hosts"));
const PRODUCTION = `define: { "process.env.NODE_ENV": '"production"' }`;

test.each([
  ["Rolldown", "plugins:", `transform: { ${PRODUCTION} }, plugins:`],
  ["webpack with swc-loader", '"development"', '"production"'],
  ["webpack with swc-loader", 'mode: "development",', ""],
  ["Rspack", '"development"', '"production"'],
  ["Rspack", 'mode: "development",', ""],
  ["Bun", "plugins:", `${PRODUCTION}, plugins:`],
])("%s is in production when %s becomes %s", async (name, from, to) => {
  const { file, command, config, main = "out/main.js" } = bundlers[name];
  const production = swap(config, from, to);
  const project = open({ [file]: withoutPlugin(production) });
  await project.must(command);
  const plain = project.tree("out");
  project.write({ [file]: production });
  expect(await project.must(`${command} && node ${main}`, { VALIDATED_BY: "on" })).toContain(
    "withdraw() broke solvent",
  );
  expect((await project.run("validated-by verify out")).output).toContain("Checks found");
  project.remove("out");
  await project.must(command);
  expect(project.tree("out")).toEqual(plain);
});

test("Vitest reports coverage on the user's lines", async () => {
  const project = open({
    ...bank((text) => text.replace(/^attempt\("getter".*/m, "")),
    "vite.config.js": snippet("vite.config.js"),
    "main.test.js": 'import { test } from "vitest"; test("runs", () => import("./src/main.ts"));',
  });
  const output = await project.must("vitest run --coverage");
  expectChecked(output);
  expect(output).toMatch(/account\.ts .*\| 19\s*$/m);
});

describe("esbuild", () => {
  const { file, config, command } = bundlers.esbuild;
  const fromLib = swap(config, "src/main.ts", "lib/main.js");

  test("follows the map of a file that was already compiled", async () => {
    const project = open({ [file]: fromLib, "tsconfig.json": compiler({ outDir: "lib", verbatimModuleSyntax: true }) });
    expectPlaces(await project.must(`tsc --noCheck && ${command} && node --enable-source-maps out/main.js`));
  });

  test("does not check again what the compiler has checked", async () => {
    const project = open({ [file]: fromLib, "tsconfig.json": tsconfig({ outDir: "lib" }) });
    expectChecked(await project.must(`validated-by build && ${command} && node out/main.js`));
    const checked = project.read("out/main.js");
    await project.must(command, { VALIDATED_BY: "off" });
    expect(project.read("out/main.js")).toBe(checked);
  });
});

describe("Rollup", () => {
  const { file, config } = bundlers.Rollup;

  test("runs first from any place in the list", async () => {
    const project = open({ [file]: swap(config, "validatedBy(), esbuild()", "esbuild(), validatedBy()") });
    expectChecked(await project.must("rollup -c --failAfterWarnings && node out/main.js"));
  });

  test("fails behind @rollup/plugin-typescript, which drops what the tags need", async () => {
    const project = open({ [file]: swap(config, "rollup-plugin-esbuild", "@rollup/plugin-typescript") });
    expect(await project.run("rollup -c")).toMatchObject({ ok: false, output: expect.stringContaining("VB4001") });
  });

  test("does not reuse a cache made in the other mode", async () => {
    const project = open({
      [file]: config,
      "twice.js": `import { rollup } from "rollup";
        import config from "./${file}";
        let cache;
        for (const mode of ["on", "off", "off", "on"]) {
          process.env.VALIDATED_BY = mode;
          const bundle = await rollup({ ...config, cache });
          cache = bundle.cache;
          console.log((await bundle.generate({})).output[0].code.includes("validated-by:checks"));
        }`,
    });
    expect(await project.must("node twice.js")).toBe("true\nfalse\nfalse\ntrue\n");
  });
});

describe("webpack", () => {
  const { file, config, command } = bundlers["webpack with ts-loader"];

  test("ts-loader reports the user's type error at its place, and nothing else", async () => {
    const project = open({
      ...bank((text) => text.replace("balance: number = 0", 'balance: number = "0"')),
      [file]: config,
    });
    const { ok, output } = await project.run(command);
    expect(ok).toBe(false);
    expect(output).toContain("account.ts(10,3)");
    expect(output.match(/TS\d+/g)).toEqual(["TS2322"]);
  });

  test("ts-loader keeps checks and type errors apart while it watches", async () => {
    const project = open({ [file]: config });
    const watcher = project.start("webpack --watch");
    onTestFinished(async () => void (await watcher.stop()));
    const shows = (text: string | RegExp) => expect.poll(watcher.output, { timeout: 120_000 }).toMatch(text);
    await shows("compiled successfully");
    project.write({ "src/checks.ts": `${project.read("src/checks.ts")}export const wrong: string = 1;` });
    await shows("compiled with 1 error");
    project.write({ "src/checks.ts": bank()["src/checks.ts"] });
    await shows(/with 1 error[^]*compiled successfully/);
    expectChecked(await project.must("node out/main.cjs"));
  });

  test("ts-loader writes the same declarations", async () => {
    const project = open({ [file]: config, "tsconfig.json": compiler({ declaration: true }) });
    await project.must(command);
    const checked = project.read("out/account.d.ts");
    project.remove("cache");
    await project.must(command, { VALIDATED_BY: "off" });
    expect(checked).toBe(project.read("out/account.d.ts"));
  });
});

describe.each(["webpack with swc-loader", "Rspack"])("%s", (name) => {
  const { file, config, command } = bundlers[name];

  test("verify sees checks under the eval devtool", async () => {
    const project = open({ [file]: swap(config, '"source-map"', '"eval-source-map"') });
    await project.must(command);
    expect((await project.run("validated-by verify out")).output).toContain("Checks found");
    await project.must(`${command} && validated-by verify out`, { VALIDATED_BY: "off" });
  });

  test("leaves a source file that is imported as text", async () => {
    const text = "/** @validatedBy Boolean */ export class A {}";
    const project = open({
      "src/main.ts": '// @ts-ignore\nimport text from "./a.js?raw"; console.log(text);',
      "src/a.js": text,
      [file]: swap(config, "rules: [", 'rules: [{ resourceQuery: /raw/, type: "asset/source" }, '),
    });
    await project.must(command);
    expect(await project.must("node out/main.cjs")).toBe(`${text}\n`);
  });

  test("fails when a loader reads the file from the disk", async () => {
    const project = open({
      "reread.cjs": 'module.exports = function () { return require("fs").readFileSync(this.resourcePath, "utf8"); };',
      [file]: swap(config, /\}\] \},\n/, '}, { test: /\\.ts$/, loader: path.resolve("reread.cjs") }] },'),
    });
    expect(await project.run(command)).toMatchObject({
      ok: false,
      output: expect.stringMatching(/account\.ts.*VB4001/),
    });
  });
});

describe("Bun", () => {
  const preload = { "preload.js": snippet("preload.js"), "bunfig.toml": snippet("bunfig.toml") };

  test("checks at run time, and its cache follows the mode", async () => {
    const project = open(preload);
    const output = await project.must("bun src/main.ts");
    expectChecked(output);
    expectPlaces(output, { columns: false });
    expectPlain(await project.must("bun src/main.ts", { NODE_ENV: "production" }));
    expectChecked(await project.must("bun src/main.ts"));
  });

  test("checks under bun test, CommonJS too", async () => {
    const project = open({
      ...preload,
      "src/checks.test.ts": swap(snippet("src/checks.test.ts"), '"vitest"', '"bun:test"'),
      "src/old.cjs":
        "/** @validatedBy never */ class Old {}\nfunction never() { return false; }\nmodule.exports = Old;",
      "src/old.test.js":
        'import Old from "./old.cjs"; test("old", () => expect(() => new Old()).toThrow("broke never"));',
    });
    expect(await project.must("bun test")).toContain("2 pass");
  });

  test("checks at run time in the oldest Bun, which keeps running CommonJS, and warns that it is unchecked", async () => {
    const project = createProject(
      {
        ...bank(),
        ...preload,
        "plain.cjs": 'module.exports = "plain";',
        "old.cjs": '/** @validatedBy Boolean */ class Old {}\nmodule.exports = "old";',
        "main.js": 'import "./src/main.ts"; import a from "./plain.cjs"; import b from "./old.cjs"; console.log(a, b);',
      },
      toolchain("hosts-oldest"),
    );
    const output = await project.must("bun main.js");
    expectChecked(output);
    expect(output).toContain("plain old");
    expect(output.match(/\w+\.cjs.*VB4011/g)).toEqual([expect.stringContaining("old.cjs")]);
  });

  test("fails when an earlier plugin takes a tagged file", async () => {
    const { file, config, command } = bundlers.Bun;
    const first =
      '{ name: "first", setup: (b) => b.onLoad({ filter: /account/ }, () => ({ contents: "export class Account {}" })) }';
    const project = open({ [file]: swap(config, "[validatedBy()", `[${first}, validatedBy()`) });
    expect(await project.run(command)).toMatchObject({ ok: false, output: expect.stringContaining("VB4001") });
  });
});

describe.each([
  [
    "App.vue",
    'import framework from "@vitejs/plugin-vue";',
    '<script setup lang="ts" generic="T extends Array<string>">',
    "<template><p>{{ n }}</p></template>",
    'import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer"; await renderToString(createSSRApp(App));',
  ],
  [
    "App.svelte",
    'import { svelte as framework } from "@sveltejs/vite-plugin-svelte";',
    '<script lang="ts">',
    "<p>{n}</p>",
    'import { render } from "svelte/server"; render(App).body;',
  ],
])("Vite with %s", (name, plugin, tag, markup, render) => {
  const component = `${markup}\n<!-- <script>/** @validatedBy nothing */</script> -->\n${tag}
/** @validatedBy small */
class Counter { n: number = 0; add() { return (this.n += 9); } }
function small(counter: Counter) { return counter.n < 5; }
const n = new Counter().add();
</script>`;
  const files = (text: string) => ({
    [`src/${name}`]: text,
    "src/main.ts": `import App from "./${name}"; ${render}`,
    "vite.config.js": plugin + swap(bundlers.Vite.config, "[validatedBy()", "[framework(), validatedBy()"),
  });

  test("checks a class in the script, but not in production", async () => {
    const project = open(files(component));
    const { output } = await project.run("vite build --mode development && node --enable-source-maps out/main.js");
    expect(output).toContain("Counter.add() broke small");
    expect(output).toContain(`${name}:7:`);
    expect(output).not.toContain("script.ts");
    await project.must("vite build && node out/main.js && validated-by verify out");
  });

  test("reports a bad tag at its place in the component", async () => {
    const { output } = await open(files(component.replace("By small", "By smal"))).run("vite build --mode development");
    expect(output).toMatch(new RegExp(`${name}:4:1[78]`));
  });
});
