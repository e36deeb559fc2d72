import { expect, test } from "vitest";
import { rewrite } from "../../transformer/rewrite.ts";
import { createProject } from "../support/project.ts";

const TAGGED = "/** @invariant `true` */ class A {}";
const loader = (source, file, options = {}) =>
  /import|require/.exec(/(import|const) \{ checks.*?;/.exec(rewrite(source + TAGGED, file, options).code)[0])[0];

test.each([
  ["export {};", "a.cts", "commonjs", "import"],
  ["", "a.mjs", "commonjs", "import"],
  ["", "a.cjs", "module", "require"],
  ['require("a");', "a.js", "module", "require"],
  ["module.exports = 1;", "a.js", "module", "require"],
  ["exports.a = 1;", "a.js", "module", "require"],
  ["export = 1;", "a.ts", "module", "require"],
  ['import a = require("a");', "a.ts", "module", "require"],
  ["import.meta.url;", "a.js", "commonjs", "import"],
  ["module.hot;", "a.js", "module", "import"],
  ['import type B from "b";', "a.ts", "commonjs", "require"],
  ['import type B from "b";', "a.ts", "script", "import"],
  ["export type B = 1;", "a.ts", undefined, "import"],
])("`%s` in %s, with the hint %s, loads the runtime by %s", (source, file, format, expected) => {
  expect(loader(source, file, { format })).toBe(expected);
});

test("with nothing else to go by, the nearest package.json decides", () => {
  const { at } = createProject({ "old/package.json": "\uFEFF{}" });
  expect(loader("", at("src/a.js"))).toBe("import");
  expect(loader("", at("old/src/a.js"))).toBe("require");
});

test("a byte-order mark may stand before a shebang", () => {
  expect(rewrite(`\uFEFF#!/usr/bin/env node\n${TAGGED}`, "a.mjs").code).toMatch(/^\uFEFF#!.*\n.*import \{ checks/);
});

test("rewrite() follows include and exclude", () => {
  expect(rewrite(TAGGED, "src/a.mjs", { include: "src" }).map).not.toBeNull();
  expect(rewrite(TAGGED, "src/a.mjs", { include: "lib" }).map).toBeNull();
  expect(rewrite(TAGGED, "src/a.mjs", { exclude: "src" }).map).toBeNull();
});
