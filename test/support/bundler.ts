// What every bundler must do. `npm test` runs it for esbuild and Vite, and the matrix for all.
import { expect, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain, misspeltBank, nearMissBank } from "./bank.ts";
import { createProject, tsconfig } from "./project.ts";
import { withOptions, withoutPlugin } from "./snippets.ts";

export interface Bundler {
  file: string;
  config: string;
  command: string;
  main?: string;
  /** What turns checks on, for a bundler whose default is production. */
  on?: Record<string, string>;
  /** `false` where the bundler takes no source map from a plugin. */
  maps?: boolean;
}

export function testBundler(bundler: Bundler, parent: () => string | undefined = () => undefined) {
  const { file, config, command, main = "out/main.js", on = {}, maps = true } = bundler;
  const compiler = tsconfig({ plugins: [], sourceMap: true, types: ["node"] });
  const open = (files = bank(), text = config) =>
    createProject({ ...files, "tsconfig.json": compiler, [file]: text }, parent());
  const buildAndRun = async (project, env = on) => {
    await project.must(command, env);
    return project.must(`node --enable-source-maps ${main}`);
  };

  test("follows the mode and the options through a warm cache, and leaves nothing in production", async () => {
    const production = { NODE_ENV: "production" };
    const project = open(bank(), withoutPlugin(config));
    await project.must(command, production);
    const plain = project.tree("out");

    project.write({ [file]: config });
    const output = await buildAndRun(project);
    expectChecked(output);
    expectPlaces(output, { columns: maps });
    expect(output).toContain("getter: passed");
    const checked = project.tree("out");
    expect(JSON.stringify(checked)).not.toContain(project.folder);
    if (maps) expect(JSON.parse(project.read(`${main}.map`)).sourcesContent).toContain(bank()["src/account.ts"]);
    expect(await project.run("validated-by verify out")).toMatchObject({
      status: 1,
      output: expect.stringContaining(main),
    });

    await project.must(command, on);
    expect(project.tree("out")).toEqual(checked);

    expectPlain(await buildAndRun(project, production));
    expect(project.tree("out")).toEqual(plain);
    await project.must("validated-by verify out");

    expectChecked(await buildAndRun(project));
    project.write({ [file]: withOptions(config, { getters: true }) });
    expect(await buildAndRun(project)).toMatch(/getter: .*broke solvent/);
  });

  test("fails at a bad tag, and again with a warm cache", async () => {
    const project = open(misspeltBank());
    for (const { ok, output } of [await project.run(command, on), await project.run(command, on)]) {
      expect(ok).toBe(false);
      expect(output).toMatch(/account\.ts\W+8:2[45]/);
      expect(output).toMatch(/VB1\d{3}/);
      expect(output).toContain('"solvent"');
    }
  });

  test("shows a warning, and builds", async () => {
    expect(await open(nearMissBank()).must(command, on)).toMatch(/@validateBy[^]*VB1\d{3}|VB1\d{3}[^]*@validateBy/);
  });

  test("names an unknown option", async () => {
    const { ok, output } = await open(bank(), withOptions(config, { geters: true })).run(command, on);
    expect(ok).toBe(false);
    expect(output).toMatch(/VB2001.*"geters"[^]*"getters"/);
  });
}
