// The plain loader, and components under webpack.
import { describe, expect, test } from "vitest";
import { bank, expectChecked } from "../support/bank.ts";
import { NOTICE, openBank } from "../support/bundler.ts";
import { snippet, swap, withoutPlugin } from "../support/snippets.ts";
import { bundlers } from "./bundlers.ts";
import { toolchain } from "./toolchain.ts";

const RULE = snippet("A rule for the loader").trim();
const withLoader = (config: string, rule = RULE) => swap(withoutPlugin(config), "rules: [", `rules: [${rule}, `);
const open = (bundler, config: string, files = bank()) => openBank(bundler, toolchain("hosts"), files, config);

describe.each(["webpack with swc-loader", "Rspack"])("the loader in %s", (name) => {
  const bundler = bundlers[name];
  const { file, command } = bundler;

  test("checks, follows the mode through a warm cache, and leaves nothing in production", async () => {
    const project = open(bundler, withLoader(bundler.modeless));
    const output = await project.must(`${command} && node out/main.cjs`);
    expectChecked(output);
    expect(output.match(NOTICE)).toHaveLength(1);
    await project.must(`${command} && validated-by verify out`, { npm_command: "pack" });

    const production = async (config: string) => {
      project.write({ [file]: swap(config, '"development"', '"production"') });
      await project.must(command);
      return project.tree("out");
    };
    expect(await production(withLoader(bundler.config))).toEqual(await production(withoutPlugin(bundler.config)));
  });
});

test("the loader fails behind a compiler", async () => {
  const { Rspack } = bundlers;
  const project = open(Rspack, withLoader(Rspack.config, swap(RULE, 'enforce: "pre", ', "")));
  expect((await project.run(Rspack.command)).output).toMatch(/account\.ts.*VB4001.*\n.*enforce: "pre"/);
});

test("ts-loader behind the loader reports the user's type error, and nothing else", async () => {
  const webpack = bundlers["webpack with ts-loader"];
  const files = bank((text) => text.replace("balance: number = 0", 'balance: number = "0"'));
  const { output } = await open(webpack, withLoader(webpack.config), files).run(webpack.command);
  expect(output.match(/TS\d+/g)).toEqual(["TS2322"]);
  expect(output).toContain("account.ts(10,3)");
});

describe("a Vue component under webpack", () => {
  const component = `<template><p>{{ n }}</p></template>
<script setup lang="ts">
/** @validatedBy small */
class Counter { n: number = 0; add() { return (this.n += 9); } }
function small(counter: Counter) { return counter.n < 5; }
const n = new Counter().add();
</script>`;
  const build = (name: string, text: string, edit = (config: string) => config) => {
    const bundler = bundlers[name];
    const config = swap(bundler.config, "rules: [", 'rules: [{ test: /\\.vue$/, loader: "vue-loader" }, ');
    const plugins = swap(edit(config), "[validatedBy()", "[validatedBy(), new VueLoaderPlugin()");
    const project = open(
      bundler,
      `import { VueLoaderPlugin } from "vue-loader";\n${swap(plugins, "resolve:", 'externals: /^vue\\b(?!-)/, externalsType: "commonjs", resolve:')}`,
      {
        "src/App.vue": text,
        "src/main.ts": '// @ts-ignore\nimport App from "./App.vue"; (App as any).setup({}, { expose() {} });',
      },
    );
    return project.run(`${bundler.command}; node out/main.cjs`);
  };

  test("is checked, and a bad tag is reported once, at its place", async () => {
    const swc = (config: string) => swap(config, "jsc: {", 'jsc: { parser: { syntax: "typescript" },');
    expect((await build("webpack with swc-loader", component, swc)).output).toContain("Counter.add() broke small");
    const { output } = await build("webpack with swc-loader", component.replace("By small", "By smal"), swc);
    expect(output.match(/App\.vue:\d+:\d+ - error/g)).toEqual(["App.vue:3:18 - error"]);
  });

  test("is checked where ts-loader checks its types", async () => {
    const suffix = (config: string) =>
      swap(config, '"ts-loader"', '"ts-loader", options: { appendTsSuffixTo: [/\\.vue$/] }');
    const { output } = await build(
      "webpack with ts-loader",
      component.replace("= 0;", "= 0; wrong: string = 1;"),
      suffix,
    );
    expect(output).toContain("Counter.add() broke small");
    expect(output.match(/TS\d+/g)).toEqual(["TS2322"]);
  });
});
