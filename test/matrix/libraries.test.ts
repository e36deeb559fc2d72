// Tags every class of published libraries, in a scratch copy, with a validator that counts and passes, and a
// few classes with invariants that are true of them.
import path from "node:path";
import { parseSync } from "oxc-parser";
import { beforeAll, describe, expect, test } from "vitest";
import { rewrite } from "../../transformer/rewrite.ts";
import { isClass, startOf, upFrom, walk } from "../../transformer/source/tree.ts";
import { createProject, readTree } from "../support/project.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const TAG = "/** @validatedBy globalThis.countCheck */ ";

/** Puts `tagFor(name)` before each class. */
function tagClasses(source, fileName, tagFor) {
  const classes = [];
  walk(parseSync(fileName, source).program, (node) => {
    if (isClass(node) && ![...upFrom(node)].some((around) => around.declare)) classes.push(node);
  });
  return classes
    .sort((a, b) => startOf(b) - startOf(a))
    .reduce((text, node) => text.slice(0, startOf(node)) + tagFor(node.id?.name) + text.slice(startOf(node)), source);
}

function taggedCopy(folder, tagFor = () => TAG) {
  const files = Object.entries(readTree(path.join(toolchain("libraries"), "node_modules", folder)));
  const sources = files.filter(([name]) => /(?<!\.d)\.(tsx?|js)$/.test(name));
  return Object.fromEntries(sources.map(([name, source]) => [`src/${name}`, tagClasses(source, name, tagFor)]));
}

const zod = {
  folder: "zod/src/v3",
  tests: 548,
  config: { alias: { "zod/v3": "/src/index.ts" }, isolate: false },
  invariants: {
    // The constructor sets `_def` late, and binds some twenty methods.
    ZodType: "this._def !== undefined && Object.hasOwn(this, 'parse') && this['~standard'].vendor === 'zod'",
    ZodObject: "this._cached === null || this._cached.keys.length === Object.keys(this._cached.shape).length",
    ZodString: "this._def.checks.every((check) => typeof check.kind === 'string')",
    ZodError: "this.name === 'ZodError' && Array.isArray(this.issues)",
    ParseStatus: "['valid', 'dirty', 'aborted'].includes(this.value)",
  },
};

const query = {
  folder: "@tanstack/query-core/src",
  tests: 337,
  // Its tests take only `waitFor` from React Testing Library, which has it from the DOM one.
  config: { alias: { "@testing-library/react": "@testing-library/dom" }, environment: "jsdom", globals: true },
  compilerOptions: { useDefineForClassFields: false },
  // They race timers, which on a real clock a busy machine can reorder.
  setUp: `vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] });
      vi.setTimerTickMode("nextTimerAsync");`,
  invariants: {
    QueryCache: "[...this.#queries].every(([hash, query]) => query.queryHash === hash)",
    MutationCache: "[...this.#mutations.values()].every((scope) => scope.length > 0)",
    QueryClient: "(this.#mountCount > 0) === (this.#unsubscribeFocus !== undefined)",
    QueriesObserver: "this.#observers.length === this.#result.length && this.#result.length === this.#queries.length",
    QueryObserver:
      "this.#currentQuery !== undefined && this.#currentResult.isError === (this.#currentResult.status === 'error')",
    Query: "new Set(this.observers).size === this.observers.length && this.state !== undefined",
  },
};

/** Runs a library's own tests. It gives their results, the checks of each name, and what was reported as broken. */
async function runSuite({ folder, config, compilerOptions, setUp = "" }, tagFor) {
  const files = {
    ...taggedCopy(folder, tagFor),
    "tsconfig.json": { compilerOptions: { target: "es2022", ...compilerOptions } },
    // A library may catch what a check throws, so violations are collected. The canary shows that they would be seen.
    "set-up.js": `import fs from "node:fs"; import { configure } from "validated-by"; import { afterAll, vi } from "vitest";
      const [counts, broken] = [{}, []];
      globalThis.countCheck = (name) => (counts[typeof name === "string" ? name : "any"] ??= { count: 0 }).count++ >= 0;
      configure({ onViolation: (error) => broken.push(error.message.split("\\n")[0]) });
      new (/** @invariant \`false\` */ class Canary {})();
      afterAll(() => fs.appendFileSync("log", JSON.stringify({ counts, broken }) + "\\n"));
      ${setUp}`,
    "vitest.config.js": `import validatedBy from "validated-by/vite";
      export default { plugins: [validatedBy()], test: { setupFiles: "set-up.js", testTimeout: 120000, ...${JSON.stringify(config)} } };`,
  };
  const project = createProject(files, toolchain("libraries"));
  await project.run("vitest run --reporter json --outputFile results.json");
  const results = JSON.parse(project.read("results.json")).testResults.flatMap(({ name, assertionResults }) =>
    assertionResults.map(({ fullName, status }) => `${status} ${path.basename(name)} ${fullName}`),
  );
  const log = project
    .read("log")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return {
    results: results.sort(),
    checks: (name) => log.reduce((sum, { counts }) => sum + (counts[name]?.count ?? 0), 0),
    broken: [...new Set(log.flatMap(({ broken }) => broken))],
  };
}

function testSuite(suite) {
  const canary = [expect.stringContaining("Canary")];
  let plain;
  beforeAll(async () => {
    plain = await runSuite(suite, () => "");
    expect(plain.results.filter((line) => line.startsWith("passed"))).toHaveLength(suite.tests);
  });

  test("give the same results with every class tagged", async () => {
    const { results, checks, broken } = await runSuite(suite);
    expect({ results, broken }).toEqual({ results: plain.results, broken: canary });
    expect(checks("any")).toBeGreaterThan(1000);
  });

  test("raise no false alarm with true invariants", async () => {
    const { invariants } = suite;
    const tagFor = (name) =>
      name in invariants ? `/** @invariant \`globalThis.countCheck("${name}") && (${invariants[name]})\` */ ` : "";
    const { results, checks, broken } = await runSuite(suite, tagFor);
    expect({ results, broken }).toEqual({ results: plain.results, broken: canary });
    expect(Object.keys(invariants).filter((name) => checks(name) < 20)).toEqual([]);
  });
}

describe("the tests of zod", () => testSuite(zod));
describe("the tests of TanStack Query", WIDE, () => testSuite(query));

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
])(
  "with every class of %s tagged, the output parses, keeps its lines, loads and runs",
  WIDE,
  async (folder, entry, one) => {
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
  },
);
