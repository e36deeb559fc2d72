// The programs of fixtures/behaviour, under the hosts that `npm test` does not have.
import { describe, expect, test } from "vitest";
import { behaviourUnder } from "../behaviour/suite.ts";
import { fixture } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { withoutPlugin } from "../support/snippets.ts";
import { bundlers } from "./bundlers.ts";
import { WIDE } from "./tags.ts";
import { node24, toolchain } from "./toolchain.ts";

function open(files = {}, edit?: (text: string) => string) {
  const sources = fixture("behaviour", "src", edit);
  const programs = Object.keys(sources).filter((file) => !file.includes("support"));
  const main = programs.map((file) => `import "./${file.slice("src/".length, -".ts".length)}.js";\n`).join("");
  const compiler = tsconfig({ plugins: [], sourceMap: true, noCheck: true, types: [] });
  return createProject(
    { ...sources, "src/main.ts": edit?.(main) ?? main, "tsconfig.json": compiler, ...files },
    toolchain("hosts"),
  );
}

function expectPasses({ ok, output }) {
  expect(output.match(/^not ok .*\n(?: .*\n)*/gm)?.join("") ?? "").toBe("");
  expect(ok, output).toBe(true);
  expect(output).toMatch(/^# pass [1-9]\d+/m);
}

describe.each(["tspc, ES modules", "tspc, CommonJS for ES2020"])("%s", behaviourUnder);

test.each(["Rollup", "Rolldown", "webpack with ts-loader", "Rspack", "Bun"])(
  "%s passes them, and leaves nothing in production",
  WIDE,
  async (name) => {
    const { file, config, command, main = "out/main.js" } = bundlers[name];
    const project = open({ [file]: config });
    await project.must(command);
    expectPasses(await project.run(`node --test-reporter=tap ${main}`));

    const production = async (text: string) => {
      project.write({ [file]: text });
      project.remove("out");
      await project.must(command, { VALIDATED_BY: "off" });
      return project.tree("out");
    };
    expect(await production(config)).toEqual(await production(withoutPlugin(config)));
  },
);

test("tsx passes them", async () => {
  expectPasses(await open().run("node --test-reporter=tap --import tsx --import validated-by/register src/main.ts"));
});

test("Node 24 passes them", async () => {
  const project = open({}, (text) => text.replaceAll('.js"', '.ts"'));
  const flags = "--test-reporter=tap --experimental-transform-types --import validated-by/register";
  expectPasses(await project.run(`${node24()} ${flags} src/main.ts`));
});
