// What every bundler must do.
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
  /** A config with which nothing sets the mode, if not the usual one, or `false` if there is none. */
  modeless?: string | false;
}

export const NOTICE = /^validated-by: .*NODE_ENV=production.*$/gm;

export function openBank({ file, config }: Bundler, parent: string, files = bank(), text = config) {
  const compiler = tsconfig({ plugins: [], sourceMap: true, types: ["node"] });
  return createProject({ ...files, "tsconfig.json": compiler, [file]: text }, parent);
}

/** The least that a bundler must do, in three builds. */
export function testBundlerBriefly(bundler: Bundler, parent: () => string) {
  const { file, config, command, main = "out/main.js", on = {}, maps = true, modeless = config } = bundler;

  test("says once that a build with no mode holds checks, and leaves them out under npm pack", async () => {
    const project = openBank(bundler, parent(), bank(), modeless || config);
    const log = await project.must(command, on);
    expect(log.match(NOTICE) ?? []).toHaveLength(modeless ? 1 : 0);
    const output = await project.must(`node --enable-source-maps ${main}`);
    expectChecked(output);
    expectPlaces(output, { columns: maps });

    const packed = async (text: string) => {
      project.write({ [file]: text });
      project.remove("out");
      expect(await project.must(command, { npm_command: "pack" })).not.toMatch(NOTICE);
      return project.tree("out");
    };
    expect(await packed(modeless || config)).toEqual(await packed(withoutPlugin(modeless || config)));
  });
}

export function testBundler(bundler: Bundler, parent: () => string) {
  const { file, config, command, main = "out/main.js", on = {}, maps = true } = bundler;
  const open = (files = bank(), text = config) => openBank(bundler, parent(), files, text);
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

    expect(await project.must(command, { NODE_ENV: "development", ...on })).not.toMatch(NOTICE);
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

  test("shows warnings of a tag and of an include that matches nothing, and builds", async () => {
    const output = await open(nearMissBank(), withOptions(config, { include: ["src", "scr"] })).must(command, on);
    expect(output).toMatch(/@validateBy[^]*VB1\d{3}|VB1\d{3}[^]*@validateBy/);
    expect(output).toMatch(/has "scr".*VB4010|VB4010.*has "scr"/);
    expect(output).not.toContain('has "src"');
  });

  test("names an unknown option", async () => {
    const { ok, output } = await open(bank(), withOptions(config, { geters: true })).run(command, on);
    expect(ok).toBe(false);
    expect(output).toMatch(/VB2001.*"geters"[^]*"getters"/);
  });
}
