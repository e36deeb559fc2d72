import path from "node:path";
import { describe, expect, test } from "vitest";
import { placesBadOptions, warnsOfIdleInclude } from "../compiler/options.ts";
import { printsChecksAlike, sameDiagnostics, sameFilesWithChecks, sameWithoutShortcuts } from "../compiler/output.ts";
import { followsReferences, switchesModes, watches } from "../compiler/rebuilds.ts";
import { config, counter, createProject, globals, modeOf, reported } from "../compiler/support.ts";
import {
  acceptsRightTags,
  countsTagsAsUses,
  findsTypeErrors,
  onlyWarns,
  warnsOfUntaggedSubclasses,
} from "../compiler/tag-types.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const tspc = (name) => ({ build: "tspc", buildAll: "tspc -b", parent: toolchain(name) });
const command = (name) => ({ build: "validated-by build", buildAll: "validated-by build", parent: toolchain(name) });

describe("typescript-5: TypeScript 5.9, ts-patch 3", WIDE, () => testTsPatch("typescript-5"));
describe("typescript-6: TypeScript 6, ts-patch 4, Node 24", () => testTsPatch("typescript-6"));

function testTsPatch(name: string) {
  test("tspc gives tsc's files, with checks or without", async () => {
    await sameFilesWithChecks(tspc(name), "module");
  });
  test("tspc prints the checks alike beside another transformer", () => printsChecksAlike(tspc(name), "module"));
  test("tspc gives the same without its shortcuts, as CommonJS for an older target", () =>
    sameWithoutShortcuts(tspc(name), "commonjs", { target: "es2020" }));
  test("tspc -b follows the mode", async () => void (await followsReferences(tspc(name))));
  test("build type-checks tags", async () => void (await findsTypeErrors(command(name))));
}

describe("typescript-5: other hosts of ts-patch", () => {
  test("build, where ts-patch has patched TypeScript, adds the checks once", async () => {
    const parent = toolchain("typescript-5");
    const project = createProject({ ...counter(), ...globals(), "tsconfig.json": config() }, parent);
    await project.must("tspc");
    const expected = project.tree("out");
    project.remove("out");
    project.write({
      "node_modules/typescript/package.json": { version: "5.9.3", main: "index.js" },
      "node_modules/typescript/index.js": 'module.exports = require("ts-patch/compiler");',
    });
    await project.must("validated-by build");
    expect(project.tree("out")).toEqual(expected);
    expect(await modeOf(project)).toBe("checked");
  });

  test.each([false, true])("ts-jest, with isolatedModules %s", async (isolatedModules) => {
    const compiler = path.join(toolchain("typescript-5"), "node_modules/ts-patch/compiler/typescript.js");
    const project = createProject(
      {
        "package.json": { jest: { transform: { "\\.ts$": ["ts-jest", { compiler }] } } },
        "tsconfig.json": config({ module: "commonjs", isolatedModules }),
        "src/counter.ts": counter()["src/counter.ts"],
        "src/bad.ts": "/** @validatedBy missing */\nexport class Bad {}",
        "counter.test.js": `test("fires", () => expect(() => new (require("./src/counter.ts").Counter)().add(-1)).toThrow("broke positive"));
test("reports", () => expect(() => require("./src/bad.ts")).toThrow("VB1"));`,
      },
      toolchain("hosts"),
    );
    expect(await project.must("jest --no-cache")).toContain("2 passed");
  });
});

describe("typescript-7: build and check", () => {
  const tools = () => command("typescript-7");

  test("ES modules: tsc's files, with checks or without", async () => {
    await sameFilesWithChecks(tools(), "module");
  });
  test("CommonJS, a byte-order mark and CRLF", async () => {
    await sameFilesWithChecks(tools(), "commonjs", { emitBOM: true, newLine: "crlf", plugins: undefined });
  });
  test("the user's own errors and the exit status are tsc's", () => sameDiagnostics(tools()));
  test("bad options", () => placesBadOptions(tools()));
  test("incremental builds follow the mode", () => switchesModes(tools()));
  test("references", async () => void (await followsReferences(tools())));
  test("watch", () => watches(tools()));
  test("wrong tags", async () => void (await findsTypeErrors(tools())));
  test("warnings from types", () => onlyWarns(tools()));
  test("correct tags", () => acceptsRightTags(tools()));
  test("correct tags in a loose project", () =>
    acceptsRightTags(tools(), { strict: false, noUncheckedIndexedAccess: false }));
  test("names that only tags use", () => countsTagsAsUses(tools(), { composite: true }));
  test("an include that matches nothing", () => warnsOfIdleInclude(tools()));
  test("untagged subclasses", () => warnsOfUntaggedSubclasses(tools()));

  test("a tsconfig that is cut short", async () => {
    const project = createProject({ ...counter(), "tsconfig.json": '{ "include": ["src"]' }, toolchain("typescript-7"));
    expect(await project.run("validated-by build")).toEqual(await project.run("tsc"));
    const { status, output } = await project.run("validated-by check");
    expect([status, ...reported(output)]).toEqual([1, "tsconfig.json:1:21 VB3003"]);
  });

  test("UTF-16 text, an inline map, an ambient global, and an import that is not compiled", async () => {
    const source = counter()["src/counter.ts"].replace("{@link positive}", "{@link positive}, ambient");
    const project = createProject(
      {
        ...counter(),
        "src/globals.d.ts": `${globals()["src/globals.d.ts"]}declare function ambient(subject: object): boolean;`,
        "src/counter.ts": Buffer.from(`\uFEFF${source}`, "utf16le"),
        "tsconfig.json": config({ inlineSourceMap: true, inlineSources: true }),
      },
      toolchain("typescript-7"),
    );
    await project.must("validated-by build");
    const [javascript, map] = project.read("out/counter.js").split("base64,");
    expect(javascript).toContain("validated-by/runtime");
    expect(JSON.parse(Buffer.from(map, "base64").toString()).sourcesContent).toEqual([source]);

    project.write({
      "rule.ts": "export const rule = () => true;",
      "src/half.ts": '/** @validatedBy import("../rule.js").rule */\nexport const half = (n: number) => n / 2;',
    });
    expect(reported((await project.run("validated-by check")).output)).toEqual(["src/half.ts:1:18 VB3106"]);
  });
});
