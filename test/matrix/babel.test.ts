import { AnyMap, TraceMap, eachMapping, originalPositionFor } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain, misspeltBank } from "../support/bank.ts";
import { NOTICE } from "../support/bundler.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { toolchain } from "./toolchain.ts";

const config = snippet("babel.config.js");
const withoutUs = (text: string) => swap(text, '"validated-by/babel"', "");

describe.each([
  ["the oldest Babel", "hosts-oldest"],
  ["Babel 7", "hosts"],
  ["Babel 8", "hosts-node-24"],
])("%s", (_, name) => {
  const typescript = swap(config, "module:@react-native/babel-preset", "@babel/preset-typescript");
  const open = (files = bank(), text = typescript) =>
    createProject(
      {
        ...files,
        "babel.config.cjs": text,
        // What @babel/cli does.
        "build.js": `import fs from "node:fs";
          import { transformFileSync } from "@babel/core";
          fs.mkdirSync("out", { recursive: true });
          for (const file of fs.readdirSync("src")) {
            const options = { sourceMaps: true, sourceFileName: "../src/" + file, caller: { name: "@babel/cli" } };
            const { code, map } = transformFileSync("src/" + file, options);
            const name = file.replace(".ts", ".js");
            fs.writeFileSync("out/" + name, code + "\\n//# sourceMappingURL=" + name + ".map");
            fs.writeFileSync("out/" + name + ".map", JSON.stringify(map));
          }`,
      },
      toolchain(name),
    );

  test("checks, with a map that has every position of the plain one, and leaves nothing in production", async () => {
    const project = open(bank(), withoutUs(typescript));
    await project.must("node build.js");
    const plain = project.tree("out");

    project.write({ "babel.config.cjs": typescript });
    const output = await project.must("node build.js && node --enable-source-maps out/main.js");
    expectChecked(output);
    expectPlaces(output);
    expect(output.match(NOTICE)).toHaveLength(1);
    const checked = project.tree("out");
    expect(JSON.parse(checked["account.js.map"]).sourcesContent).toEqual([bank()["src/account.ts"]]);
    expect(wordsOf(checked)).toEqual(expect.arrayContaining(wordsOf(plain)));

    for (const env of [{ BABEL_ENV: "production" }, { npm_command: "pack" }]) {
      expect(await project.must("node build.js", env)).toBe("");
      expect(project.tree("out")).toEqual(plain);
    }
  });

  test("keeps the edits of a caller that gives a tree, with its text or without", async () => {
    const project = open({
      "edit.js": `import fs from "node:fs";
        import { parseSync, template, transformFromAstSync, traverse } from "@babel/core";
        const code = 'const start = 1;\\n/** @invariant \`this.n < 5\` */\\nclass A { n = start; add() { this.n += 1; } }\\nnew A().add();';
        for (const [name, text] of [["with", code], ["without", undefined]]) {
          const tree = parseSync(code, { filename: "a.js" });
          traverse(tree, { AssignmentExpression({ node }) { node.right = template.expression.ast("7"); } });
          tree.program.body.splice(1, 0, template.statement.ast('console.log("inserted");'));
          fs.writeFileSync(name + ".js", transformFromAstSync(tree, text, { filename: "a.js", sourceMaps: "inline" }).code);
        }`,
    });
    const { output } = await project.run("node edit.js; node --enable-source-maps with.js; node without.js");
    expect(output.match(/^inserted$|A\.add\(\) broke this\.n < 5/gm), output).toHaveLength(4);
    expect(output).toMatch(/\ba\.js:4:9/);
  });

  test("fails at a bad tag, and at an unknown option", async () => {
    expect((await open(misspeltBank()).run("node build.js")).output).toMatch(/account\.ts:8:25 - error VB1/);
    const wrong = swap(typescript, '"validated-by/babel"', '["validated-by/babel", { geters: true }]');
    expect((await open(bank(), wrong).run("node build.js")).output).toMatch(/VB2001.*"geters"/);
  });
});

/** Each word of the built account.js that the map places, with its position in the source. */
function wordsOf(tree): string[] {
  const [lines, words] = [tree["account.js"].split("\n"), [] as string[]];
  eachMapping(
    new TraceMap(tree["account.js.map"]),
    ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      const word = /^\w+/.exec(lines[generatedLine - 1].slice(generatedColumn));
      if (word) words.push(`${word} ${originalLine}:${originalColumn}`);
    },
  );
  expect(words.length).toBeGreaterThan(20);
  return words;
}

describe("Metro, under React Native's preset", () => {
  const open = (files) =>
    createProject(
      {
        ...files,
        "package.json": { name: "app" },
        "babel.config.js": config,
        "metro.config.js": `const path = require("node:path");
          module.exports = {
            watchFolders: [path.resolve("../node_modules")],
            resolver: { useWatchman: false },
            transformer: { babelTransformerPath: require.resolve("@react-native/metro-babel-transformer"), hermesParser: true },
            cacheStores: [new (require("metro-cache").FileStore)({ root: path.resolve("cache") })],
            maxWorkers: 1,
          };`,
      },
      toolchain("metro"),
    );
  const extensionless = (text: string) => text.replaceAll('.js"', '"');

  test("a development bundle checks, and a release bundle is what it is without us", async () => {
    const project = open({
      ...bank(extensionless),
      // Metro parses JavaScript itself, and gives Babel the tree.
      "index.js": `import "./src/main";
        /** @invariant \`this.count < 5\` */ class Tally { count = 9; }
        try { new Tally(); } catch (error) { console.log(error.message); }`,
    });
    const bundle = "metro build index.js --platform ios --out out/app.js --minify false";
    project.write({ "out/app.js": "" });
    const output = await project.must(`${bundle} --dev true --source-map && node out/app.js`);
    expectChecked(output);
    // Node cannot read a map in sections.
    const map = new AnyMap(project.read("out/app.map"));
    const located = output.replace(/\S*app\.js:(\d+):(\d+)/g, (_, line, column) => {
      const found = originalPositionFor(map, { line: Number(line), column: column - 1 });
      return `${found.source}:${found.line}:${found.column! + 1}`;
    });
    expectPlaces(located);
    expect(output).toMatch(/Tally.* broke .*this\.count < 5/);
    expect(output).not.toMatch(/Require cycle|NODE_ENV=production/);

    expectPlain(await project.must(`${bundle} && node out/app.js`));
    const release = project.read("out/app.js");
    project.write({ "babel.config.js": withoutUs(config) });
    await project.must(`${bundle} --reset-cache`);
    expect(project.read("out/app.js")).toBe(release);
  });
});
