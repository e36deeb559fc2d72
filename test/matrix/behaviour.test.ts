// The programs of fixtures/behaviour, under the hosts that `npm test` does not have.
import { describe, expect, test } from "vitest";
import { behaviourUnder } from "../behaviour/suite.ts";
import { fixture } from "../support/bank.ts";
import { createProject, tsconfig } from "../support/project.ts";
import { snippet, swap, withoutPlugin } from "../support/snippets.ts";
import { bundlers } from "./bundlers.ts";
import { WIDE } from "./tags.ts";
import { node24, toolchain } from "./toolchain.ts";

function open(files = {}, edit?: (text: string) => string, tools = "hosts") {
  const sources = fixture("behaviour", "src", edit);
  const programs = Object.keys(sources).filter((file) => !file.includes("support"));
  const main = programs.map((file) => `import "./${file.slice("src/".length, -".ts".length)}.js";\n`).join("");
  const compiler = tsconfig({ plugins: [], sourceMap: true, noCheck: true, types: [] });
  return createProject(
    { ...sources, "src/main.ts": edit?.(main) ?? main, "tsconfig.json": compiler, ...files },
    toolchain(tools),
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

const DECLARE_FIELDS = '["@babel/plugin-transform-typescript", { allowDeclareFields: true }]';

test("React Native's preset passes them", async () => {
  const project = open(
    {
      "package.json": {},
      "babel.config.js": swap(snippet("babel.config.js"), "plugins: [", `plugins: [${DECLARE_FIELDS}, `),
      // As in Metro, the preset compiles the runtime too.
      "build.js": `const fs = require("node:fs"), path = require("node:path"), babel = require("@babel/core");
        function compile(from, to) {
          for (const file of fs.readdirSync(from, { recursive: true }).filter((name) => /(?<!\\.d)\\.[jt]s$/.test(name))) {
            const filename = path.join(from, file), output = path.join(to, file.replace(/ts$/, "js"));
            fs.mkdirSync(path.dirname(output), { recursive: true });
            fs.writeFileSync(output, babel.transformSync(fs.readFileSync(filename, "utf8"), { filename }).code);
          }
        }
        compile("src", "out");
        compile("../node_modules/validated-by/dist/esm/runtime", "out/node_modules/validated-by");
        fs.writeFileSync("out/node_modules/validated-by/runtime.js", 'module.exports = require("./generated.js");');`,
    },
    // With or without us, the preset drops strict mode, refuses a static block, and gives a proxy private members.
    (text) => `"use strict"; ${text.replace(/^.*(static \{|new Proxy\(new Sealed).*$/gm, "")}`,
    "metro",
  );
  await project.must("node build.js");
  expectPasses(await project.run("node --test-reporter=tap out/main.js"));
});
