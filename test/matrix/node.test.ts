import { describe, expect, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { testLoading, testNeighbours, testReporting } from "../support/register.ts";
import { snippet } from "../support/snippets.ts";
import { release } from "./nodes.ts";
import { WIDE } from "./tags.ts";
import { node24, toolchain } from "./toolchain.ts";

// 20 and 22.12 have only asynchronous hooks. 22.16 and 24.11 have both kinds, which crash when mixed. In the rest they mix.
describe.each([
  ["this Node", () => "node", [testLoading, testReporting, testNeighbours]],
  ["Node 22.16", release("22.16"), [testLoading, testNeighbours]],
  ["Node 24", node24, [testLoading, testReporting, testNeighbours]],
])("plain JavaScript on %s", (_, node, parts) => parts.forEach((part) => part(node, () => toolchain("hosts"))));

describe.each(["22.12", "24.11"])("plain JavaScript on Node %s", WIDE, (version) =>
  testLoading(release(version), () => toolchain("hosts")),
);

describe.each(["22.16", "22.21", "22.23", "24.11"])("tsx on Node %s", (version) => {
  test.each([
    ["module", "--import validated-by/register --import tsx"],
    ["commonjs", "--import tsx --import validated-by/register"],
    ["module", "../node_modules/.bin/tsx --import validated-by/register"],
  ])("checks a %s package that imports CommonJS, after %s", async (type, args) => {
    const files = bank((text) => text.replace("function attempt", 'import "../old.cjs"; $&'));
    const project = createProject({ ...files, "old.cjs": "", "package.json": { type } }, toolchain("hosts"));
    expectChecked(await project.must(`${release(version)()} ${args} src/main.ts`));
  });
});

describe("type stripping on Node 24", () => {
  const command = snippet("Node's type stripping, or plain JavaScript");
  const withExtensions = (text: string) => text.replaceAll('.js"', '.ts"');
  const asCommonJs = (text: string) =>
    withExtensions(text)
      .replace(/^import (\{.*\}) from (".*");/gm, "const $1 = require($2);")
      .replace(/^export (\w+ (\w+)[^]*)/m, "$1exports.$2 = $2;");

  test.each([
    ["module", withExtensions],
    ["commonjs", asCommonJs],
  ])("checks a %s", async (type, edit) => {
    const project = createProject({ ...bank(edit), "package.json": { type } }, toolchain("typescript-6"));
    const output = await project.must(command);
    expectChecked(output);
    expectPlaces(output, { columns: false });
    expectPlaces(await project.must(command, { NODE_OPTIONS: "--enable-source-maps" }));
    expectPlain(await project.must(command, { NODE_ENV: "production" }));
  });
});

describe.each([
  ["this Node", () => "node"],
  ["Node 24", node24],
])("tsx on %s", (_, node) => {
  describe.each(["module", "commonjs"])("in a %s package", (type) => {
    test.each(["tsx validated-by/register", "validated-by/register tsx"])(
      "checks every extension after %s",
      async (order) => {
        const extensions = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];
        const program = (name: string) => `/** @validatedBy never */ class A {}
        function never() { return false; }
        try { new A(); } catch { console.log("${name}"); }`;
        const files = Object.fromEntries(extensions.map((each) => [`${each}.${each}`, program(each)]));
        const main = Object.keys(files)
          .map((file) => `import "./${file}";`)
          .join("");
        const project = createProject(
          { ...files, "main.ts": main, "main.mts": main, "package.json": { type } },
          toolchain("hosts"),
        );
        for (const entry of ["main.ts", "main.mts"]) {
          const output = await project.must(`${node()} ${order.replace(/\S+/g, "--import $&")} ${entry}`);
          expect(output.trim().split("\n"), entry).toEqual(extensions);
        }
      },
    );

    test.each([
      "--import validated-by/register --import tsx src/main.ts",
      "--import tsx --import validated-by/register src/main.ts",
      `../node_modules/.bin/${snippet("tsx").trim()}`,
    ])("%s", async (args) => {
      const project = createProject({ ...bank(), "package.json": { type } }, toolchain("hosts"));
      const output = await project.must(`${node()} ${args}`);
      expectChecked(output);
      expectPlaces(output);
      expectPlain(await project.must(`${node()} ${args}`, { VALIDATED_BY: "off" }));
      expect(await project.must(`${node()} ${args}`)).toBe(output);
    });
  });
});
