import { expect, test } from "vitest";
import { PLUGIN } from "../support/project.ts";
import { placesBadOptions } from "../compiler/options.ts";
import { printsChecksAlike, sameDiagnostics, sameFilesWithChecks } from "../compiler/output.ts";
import {
  PRODUCTION,
  config,
  counter,
  createProject,
  fixture,
  globals,
  mappedWords,
  modeOf,
  reported,
} from "../compiler/support.ts";
import { toolchain } from "./toolchain.ts";

const parent = toolchain("compilers");
const tools = { build: "tspc", buildAll: "tspc -b", parent };
const projectOf = (files) => createProject(files, parent);
const small = (options = {}, files = {}) =>
  projectOf({ ...counter(), ...globals(), "tsconfig.json": config(options), ...files });

test("CommonJS, isolated modules, a byte-order mark and CRLF", async () => {
  const options = { isolatedModules: true, target: "es2020", emitBOM: true, newLine: "crlf" };
  const { checked } = await sameFilesWithChecks(tools, "commonjs", options);
  expect(checked["counter.js"]).toMatch(/^\uFEFF"use strict";\r\n/);
});

test("an inline map of a UTF-16 source with odd line ends, under verbatimModuleSyntax", async () => {
  const source = `/* \u2028 */\r${counter()["src/counter.ts"].replace("\n", "\r\n")}`;
  const project = small(
    { inlineSourceMap: true, inlineSources: true, verbatimModuleSyntax: true },
    { "src/counter.ts": Buffer.from(`\uFEFF${source}`, "utf16le") },
  );
  const words = async (env) => {
    await project.must("tspc", env);
    const javascript = project.read("out/counter.js");
    const map = Buffer.from(javascript.split("base64,")[1], "base64").toString();
    expect(JSON.parse(map).sourcesContent).toEqual([source]);
    return mappedWords(javascript, map, source);
  };
  const plain = await words(PRODUCTION);
  expect(plain).toContain("amount 4:38");
  expect(await words({})).toEqual(expect.arrayContaining(plain));
  expect(await modeOf(project)).toBe("checked");
});

test("decorator metadata, JSON modules, and a file with no import or export", async () => {
  const project = small(
    { experimentalDecorators: true, emitDecoratorMetadata: true, resolveJsonModule: true, module: "commonjs" },
    {
      "package.json": {},
      "src/data.json": { start: 3 },
      "src/alone.ts": `/** @pre \`n > 0\` */\nfunction half(n: number) { return n / 2; }\ntry { half(0); } catch { console.log("checked"); }`,
      "src/service.ts": `import "reflect-metadata";
import { Counter } from "./counter.js";
import data from "./data.json";
/** @invariant \`this.size === data.start\` */
@((_: unknown) => {})
class Service { size = 3; constructor(_counter: Counter) {} }
new Service(new Counter()).size;
console.log(Reflect.getMetadata("design:paramtypes", Service)[0].name);`,
    },
  );
  await project.must("tspc");
  expect(await modeOf(project, "out/service.js")).toBe("Counter");
  expect(await modeOf(project, "out/alone.js")).toBe("checked");
});

test("outFile: modules get checks and an exact map, and a script gets an error", async () => {
  const options = {
    module: "amd",
    outFile: "out/all.js",
    sourceMap: true,
    inlineSources: true,
    ignoreDeprecations: "6.0",
  };
  const project = small(options, { "src/first.ts": "export const first = 1;" });
  await project.must("tspc");
  expect(project.read("out/all.js")).toMatch(/define\("counter", \[.*"validated-by\/runtime"/);
  const map = JSON.parse(project.read("out/all.js.map"));
  expect(map.sourcesContent).toEqual(map.sources.map((name) => project.read(`out/${name}`)));

  project.write({ "src/script.ts": "/** @pre `n > 0` */\nfunction half(n: number) { return n / 2; }" });
  expect(reported((await project.run("tspc")).output)).toEqual(["src/script.ts:2:1 VB1021"]);
});

test("the user's own errors and the exit status are tsc's", () => sameDiagnostics(tools));

test("a tag's error fails the build however it is run, and a warning does not", async () => {
  const project = small({}, { "src/bad.ts": "/** @validatedBy missing */\nexport class Bad {}" });
  for (const flags of [
    "--noEmit",
    "--noCheck",
    "--incremental",
    "--incremental",
    "--declaration --emitDeclarationOnly",
  ]) {
    const { ok, output } = await project.run(`tspc ${flags}`);
    expect([flags, ok, ...reported(output)]).toEqual([flags, false, expect.stringMatching(/^src\/bad.ts:1:18 VB1/)]);
  }
  project.write({
    "src/ambient.d.ts": "declare function missing(subject: object): boolean;",
    "src/slip.ts": "/** @validateBy missing */\nexport class Slip {}",
  });
  expect(await project.must("tspc --noEmitOnError")).toMatch(/^src\/slip.ts:1:5 - warning VB1\d+: .*\n  help: .*\n$/);
});

test("bad options are shown at their place in the tsconfig", () => placesBadOptions(tools));

test("a wrong mode, and an entry without transformProgram", async () => {
  const project = small();
  const wrong = await project.run("tspc", { VALIDATED_BY: "maybe" });
  expect(wrong).toMatchObject({ ok: false, output: expect.stringContaining("VB2003") });

  project.write({ "tsconfig.json": config({ plugins: [{ transform: PLUGIN.transform }] }) });
  const { ok, output } = await project.run("tspc --noEmit");
  expect(output).toMatch(/tsconfig.json:\d+:9 - error VB3001/);
  expect(output).toContain('{ "transform": "validated-by/transformer", "transformProgram": true }');
  expect(ok).toBe(false);
});

test.each(["before", "after"])("beside other transformers listed %s it", async (order) => {
  const others = [{ transform: "./types.cjs" }, { transform: "./again.cjs", transformProgram: true }];
  const project = small(
    { plugins: order === "before" ? [...others, PLUGIN] : [PLUGIN, ...others] },
    {
      ...fixture("transformers", "."),
      "src/counter.ts": `${counter()["src/counter.ts"]}console.log("typeof positive");`,
    },
  );
  expect(await project.must("tspc")).toBe("saw counter.ts\nsaw main.ts\n");
  expect(await modeOf(project)).toBe("(counter: Counter) => boolean\nchecked");
});

test.each(["module", "commonjs"])("%s: the checks are printed alike with other transformers and without", (type) =>
  printsChecksAlike(tools, type),
);

test("the checks are lowered for an old target", async () => {
  const project = small(
    { target: "es2019", experimentalDecorators: true },
    {
      // The compiler has to see that the class names itself, and so means the one that the decorator gives.
      "src/replaced.ts": `/** @invariant \`true\` */
@((Base: any): any => class extends Base { static kind = "replaced"; })
class Shape { static kind = "original"; static own() { return Shape.kind; } static first = () => Shape.kind; }
console.log([Shape.own(), Shape.first()].join());`,
    },
  );
  await project.must("tspc");
  expect(await modeOf(project, "out/replaced.js")).toBe("replaced,replaced");
  expect(project.read("out/counter.js")).not.toContain("?.");
  expect(await modeOf(project)).toBe("checked");
});

test("a tagged file that cannot be written is tsc's error", async () => {
  const project = small({}, { "out/counter.js/in-the-way": "" });
  const plain = await project.run("tsc");
  expect(plain.output).toContain("TS5033");
  expect(await project.run("tspc")).toEqual(plain);
});
