// Tags every class of published libraries, in a scratch copy, with a validator that counts and passes.
import path from "node:path";
import { parseSync } from "oxc-parser";
import { expect, test } from "vitest";
import { rewrite } from "../../transformer/rewrite.ts";
import { isClass, startOf, upFrom, walk } from "../../transformer/source/tree.ts";
import { createProject, readTree } from "../support/project.ts";
import { toolchain } from "./toolchain.ts";

const TAG = "/** @validatedBy globalThis.countCheck */ ";

function tagEveryClass(source, name) {
  const starts = [];
  walk(parseSync(name, source).program, (node) => {
    if (isClass(node) && ![...upFrom(node)].some((around) => around.declare)) starts.push(startOf(node));
  });
  return starts.sort((a, b) => b - a).reduce((text, at) => text.slice(0, at) + TAG + text.slice(at), source);
}

function taggedCopy(folder) {
  const files = Object.entries(readTree(path.join(toolchain("libraries"), "node_modules", folder)));
  const sources = files.filter(([name]) => /(?<!\.d)\.(tsx?|js)$/.test(name));
  return Object.fromEntries(sources.map(([name, source]) => [`src/${name}`, tagEveryClass(source, name)]));
}

const suites = [
  { name: "zod", folder: "zod/src/v3", tests: 548, config: { alias: { "zod/v3": "/src/index.ts" }, isolate: false } },
  {
    name: "@tanstack/query-core",
    folder: "@tanstack/query-core/src",
    tests: 337,
    // Its tests take only `waitFor` from React Testing Library, which has it from the DOM one.
    config: { alias: { "@testing-library/react": "@testing-library/dom" }, environment: "jsdom", globals: true },
    compilerOptions: { useDefineForClassFields: false },
  },
];

test.each(suites)(
  "the tests of $name give the same results with checks",
  async ({ folder, tests, config, compilerOptions }) => {
    const files = {
      ...taggedCopy(folder),
      "tsconfig.json": { compilerOptions: { target: "es2022", ...compilerOptions } },
      "count.js": `import fs from "node:fs"; import { afterAll } from "vitest";
      let count = 0;
      globalThis.countCheck = () => void count++;
      afterAll(() => fs.appendFileSync("counts", count + "\\n"));`,
      "vitest.config.js": `import validatedBy from "validated-by/vite";
      export default { plugins: process.env.PLAIN ? [] : [validatedBy()], test: { setupFiles: "count.js", ...${JSON.stringify(config)} } };`,
    };
    const project = createProject(files, toolchain("libraries"));
    async function run(env) {
      project.remove("counts");
      // Some of these tests race real timers, so a busy machine can fail them with or without checks.
      await project.run("vitest run --retry 5 --reporter json --outputFile results.json", env);
      const results = JSON.parse(project.read("results.json")).testResults.flatMap(({ name, assertionResults }) =>
        assertionResults.map(({ fullName, status }) => `${status} ${path.basename(name)} ${fullName}`),
      );
      return {
        results: results.sort(),
        checks: project
          .read("counts")
          .split("\n")
          .reduce((sum, count) => sum + Number(count), 0),
      };
    }
    const [plain, checked] = [await run({ PLAIN: "1" }), await run({})];
    expect(checked.results).toEqual(plain.results);
    expect(plain.results.filter((line) => line.startsWith("passed"))).toHaveLength(tests);
    expect(plain.checks).toBe(0);
    expect(checked.checks).toBeGreaterThan(1000);
  },
);

test.each([
  [
    "three/src",
    "Three.js",
    "new library.Scene().add(new library.Mesh(new library.BoxGeometry())).toJSON().object.children.length",
  ],
  [
    "kysely/dist/esm",
    "index.js",
    `new library.Kysely({ dialect: { createAdapter: () => new library.SqliteAdapter(), createDriver: () => new library.DummyDriver(),
      createQueryCompiler: () => new library.SqliteQueryCompiler() } }).selectFrom("pet").selectAll().where("id", "=", 1).compile().parameters[0]`,
  ],
  [
    "effect/src",
    "index.ts",
    "await library.Effect.runPromise(library.Effect.gen(function* () { yield* library.Effect.sleep(1); return 1; }))",
  ],
  [
    "rxjs/src",
    "index.ts",
    "await library.lastValueFrom(library.of(0).pipe(library.delay(1), library.map((n) => n + 1)))",
  ],
])("with every class of %s tagged, the output parses, keeps its lines, loads and runs", async (folder, entry, one) => {
  const files = taggedCopy(folder);
  for (const [name, source] of Object.entries(files)) {
    const { code, map, diagnostics } = rewrite(source, name, { format: "module" });
    expect([name, diagnostics, map !== null]).toEqual([name, [], source.includes(TAG)]);
    if (map)
      expect([name, parseSync(name, code).errors, code.split("\n").length]).toEqual([
        name,
        [],
        source.split("\n").length,
      ]);
  }
  const project = createProject(
    {
      ...files,
      "tsconfig.json": { compilerOptions: { target: "es2022", useDefineForClassFields: !folder.startsWith("rxjs") } },
      "build.js": `import { build } from "esbuild"; import validatedBy from "validated-by/esbuild";
        await build({ entryPoints: ["src/${entry}"], outfile: "out.js", bundle: true, format: "esm", packages: "external", plugins: [validatedBy()] });`,
      "main.js": `let count = 0; globalThis.countCheck = () => void count++;
        const library = await import("./out.js"); console.log(${one}, count > 0);`,
    },
    toolchain("libraries"),
  );
  expect(await project.must("node build.js && node main.js")).toMatch(/^1 true$/m);
});
