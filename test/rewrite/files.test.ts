// Files as people save and type them. Each must give the clean file's result.
import { SourceMap } from "node:module";
import vm from "node:vm";
import { describe, expect, test } from "vitest";
import * as runtime from "../../runtime/generated.ts";
import { rewrite } from "../../transformer/rewrite.ts";
import { builds } from "../support/builds.ts";
import { caught, checked, load, loadFiles } from "../support/load.ts";
import { createProject, tsconfig } from "../support/project.ts";

const clean = `const filled = (tank: Tank) => tank.level >= 0;
/**
 * Holds water.
 * @validatedBy {@link filled}
 */
export class Tank {
  level = 0;
  set(level: number) {
    this.level = level;
  }
}
`;
const variants = {
  clean,
  crlf: clean.replaceAll("\n", "\r\n"),
  "lone-cr": clean.replaceAll("\n", "\r"),
  "byte-order-mark": `\uFEFF${clean}`,
  shebang: `#!/usr/bin/env node\n${clean}`,
  emoji: `// 🚰 Wasserbehälter 水槽\n${clean.replace("Holds water.\n *", "Holds 💧💧.")}`,
  "non-ascii-names": clean.replaceAll("filled", "gefüllt_水").replaceAll("level", "höhe"),
  tabs: clean.replaceAll(/^ +|(?<=\*|By) /gm, "\t"),
  "no-break-spaces": clean.replaceAll(/(?<=\*|By|@link) /g, "\u00a0"),
  "no-stars": clean.replaceAll(/^ \* /gm, "   "),
  "no-space-after-star": clean.replace("* @", "*@"),
  "full-stop": clean.replace("{@link filled}", "filled."),
  "next-line": clean.replace(" {@link", "\n *   {@link"),
  "lint-comment": clean.replace("*/\n", "*/\n// eslint-disable-next-line\n/* c8 ignore next */\n"),
  "one-line": clean.replace(/\/\*\*[^]*?\*\/\n/, "/**@validatedBy filled*/"),
  "many-stars": clean.replace(/\/\*\*[^]*?\*\/\n/, "/*** @validatedBy filled ***/"),
  "stray-backtick": clean.replace("Holds water.", "Holds `water."),
  "open-fence": clean.replace("Holds water.", "```"),
  "after-example": clean.replace("Holds water.", "@example\n * new Tank();"),
  "a folder/with spaces": clean,
};
const utf16 = { "utf-16": Buffer.from(`\uFEFF${clean}`, "utf16le") };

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

describe.each([
  ["tspc, ES modules", utf16],
  ["esbuild, minified", {}],
])("under %s", (host, more) => {
  test("every variant throws at the guilty call", async () => {
    const all = Object.entries({ ...variants, ...more });
    const main = all.map(
      ([name], index) => `import { Tank as Tank${index} } from "./${name}.js";
      try { new Tank${index}().set(-1); } catch (error) { console.log("${name}", error.member); }`,
    );
    const [command, config] = builds[host](["src/main.ts"], true);
    const sources = Object.fromEntries(all.map(([name, source]) => [`src/${name}.ts`, source]));
    const project = createProject({ ...config, ...sources, "src/main.ts": main.join("\n") });
    await project.must(command);
    expect(await project.must("node out/main.js")).toBe(all.map(([name]) => `${name} set\n`).join(""));
  });
});

test("legacy decorators see the same metadata, wherever the comment stands", async () => {
  const source = `import "reflect-metadata";
    const seen: string[] = [];
    const inject: any = (type: object) => void seen.push(String(Reflect.getMetadata("design:paramtypes", type)?.map((each: any) => each.name)));
    const mark: any = () => {};
    @inject class Parent { level = 0; constructor(_date: Date) {} }
    /** @invariant \`this.level >= 0\` */ @inject export class Before extends Parent { @mark set(@mark /** @validatedBy max(9) */ level: number) { this.level = level; } }
    @inject /** @invariant \`this.level >= 0\` */ export class After { level = 0; @mark /** @validatedBy max(9) */ public set(level: number) { this.level = level; } }
    for (const level of [-1, 10]) for (const tank of [new Before(new Date()), new After()]) try { tank.set(level); } catch (error: any) { seen.push(error.kind); }
    console.log(seen.join());`;
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true, types: ["node"] };
  const project = createProject({ "tsconfig.json": tsconfig(options), "src/main.ts": source });
  expect(await project.must("tspc && node out/main.js")).toBe(
    "Date,Date,undefined,invariant,invariant,arguments,arguments\n",
  );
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
