// Files as people save and type them. Each must give the clean file's result.
import { SourceMap } from "node:module";
import vm from "node:vm";
import { expect, test } from "vitest";
import * as runtime from "../../runtime/generated.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { caught, checked, load, loadFiles } from "../support/load.ts";
import { variants } from "../support/variants.ts";

test.each(Object.entries(variants))("%s", (_, source) => {
  expect(caught(() => new (load(source.replace("#!", "//")).Tank)().set(-1))).toMatchObject({
    member: "set",
    when: "exit",
  });
  const { code, map } = rewrite(source, "tank.ts");
  const lines = (text) => text.split(/\r\n|[\r\n]/);
  const line = lines(source).findIndex((text) => text.includes("this."));
  expect(lines(code)).toHaveLength(lines(source).length);
  expect(new SourceMap(map).findEntry(line, lines(code)[line].indexOf("this."))).toMatchObject({
    originalLine: line,
    originalColumn: lines(source)[line].indexOf("this."),
  });
});

test.each(["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"])("tags work in .%s", (extension) => {
  const ending = extension.startsWith("c") ? "module.exports = { Tank };" : "export { Tank };";
  const markup = extension.endsWith("x") ? "view() { return <p>@validatedBy don't</p>; }" : "";
  const source = `/** @invariant \`false\` */ class Tank { ${markup} }\n${ending}`;
  expect(checked(source, `a.${extension}`)).toMatch(
    extension.startsWith("c") ? /^\S.*const .* = require/ : /import \{/,
  );
  expect(caught(() => new (loadFiles({ [`main.${extension}`]: source }).Tank)()).className).toBe("Tank");
});

test("a script stays a script, with its directives first", () => {
  const code = checked('#!/bin/node\n"use strict"\n/** @invariant `true` */ class A {}', "a.js", {
    format: "commonjs",
  });
  expect(code).toMatch(/^#!\/bin\/node\n"use strict"\n/);
  expect(() => new vm.Script(code)).not.toThrow();
});

test("a line that starts with a bracket stays apart from the one before", () => {
  const source =
    "/** @invariant `true` */ class A { n = 0; *run() { yield\n[1, 2].forEach((n) => (this.n += n))\nyield this.n } }";
  const code = checked(source, "a.cjs");
  expect([...new Function("require", `${code}; return new A().run()`)(() => runtime)]).toEqual([undefined, 3]);
});

test("a mention of a tag is not a tag", () => {
  const source = `const text = "/** @validatedBy missing */", template = \`/** @validatedBy missing */\`, pattern = /[/** @validatedBy missing */]/;
    /**
     * Write \`@validatedBy missing\`, or "@validatedBy missing", to user@validatedBy.example.
     * ~~~
     * @validatedBy missing
     * ~~~
     * @example
     *   @validatedBy missing
     * /** @validatedBy missing *\\/
     */
    export class Plain {}`;
  expect(rewrite(source, "a.ts")).toEqual({ code: source, map: null, diagnostics: [] });
});

test("the output holds no absolute path, and a path or prose stays text in it", () => {
  const source = '/** @invariant `false` - "); process.exit(1); // </script> ${x} \\ */ export class A {}';
  const at = (root, file) => checked(source, file, { root });
  expect(at("/home/one/app", "/home/one/app/src/a.ts")).toBe(at("/tmp/two", "/tmp/two/src/a.ts"));
  expect(at("/home/one/app", "/elsewhere/deep/a.ts")).not.toContain("elsewhere");
  expect(at("/app", "src\\lib\\a.ts")).toContain('"src/lib/a.ts:1:5"');
  const code = at("/app", '/app/odd "\n\u2028*/.ts');
  expect(code.split(/[\n\u2028]/)).toHaveLength(1);
  expect(code.match(/<\/script>/g)).toHaveLength(1);
  expect(caught(() => new (load(code, { plain: true }).A)()).message).toContain(
    '"); process.exit(1); // </script> ${x} \\',
  );
});
