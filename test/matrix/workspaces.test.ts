// Real installs by pnpm and by Yarn's Plug'n'Play. The app depends on validated-by, and the tagged library does not.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { expectChecked, fixture } from "../support/bank.ts";
import { tsconfig } from "../support/project.ts";
import { node24 } from "./toolchain.ts";
import { installWorkspace } from "./workspace.ts";

const BROKEN = "/** @invariant `this.n < 5` */ class Counter { n = 9; } new Counter();";
const TOOLS = { typescript: "5.9.3", "ts-patch": "3.3.0", tsx: "4.23.16" };
const FILES = {
  ...fixture("hosts/bank", "app/src"),
  "app/tsconfig.json": tsconfig({ plugins: undefined }),
  "app/main.js": `for (const file of ["a.mjs", "b.cjs"])
    await import("../lib/" + file).catch((error) => console.log(error.name));`,
  ...fixture("hosts/bank", "lib/src"),
  "lib/package.json": { name: "lib", type: "module", devDependencies: { typescript: TOOLS.typescript } },
  "lib/tsconfig.json": tsconfig(),
  "lib/a.mjs": BROKEN,
  "lib/b.cjs": BROKEN,
  "app/explored.js": `import ts from "typescript";
    /** @invariant \`this.n < 2\` */ export class Counter { n = 0; add() { this.n += Number(!!ts.version); } }`,
};

describe.each([
  ["pnpm", "tspc"],
  ["yarn", "validated-by build"],
] as const)("%s", (name, compiler) => {
  let workspace: Awaited<ReturnType<typeof installWorkspace>>;
  beforeAll(async () => void (workspace = await installWorkspace(name, TOOLS, FILES)));
  afterAll(() => workspace?.remove());
  const inApp = (command: string) => workspace.inApp(command);

  test.each([
    ["this Node", () => "node"],
    ["Node 24", node24],
  ])("register checks the library on %s", async (_, node) => {
    expect(await inApp(`${node()} --import validated-by/register main.js`)).toContain(
      "ViolationError\nViolationError\n",
    );
  });

  test("so does tsx", async () => {
    expectChecked(await inApp("tsx --import validated-by/register ../lib/src/main.ts"));
  });

  test("explore loads a subject that imports a package", async () => {
    expect(await inApp("validated-by explore explored.js --calls 50 || true")).toContain("Counter.add() broke");
  });

  test("the compiler that init names serves the app", async () => {
    expect(await inApp("validated-by init")).toContain(`TypeScript 5.9.3\n  Compile with "${compiler}"`);
    expect(await inApp(compiler)).not.toContain("VB4030");
    expectChecked(await inApp("node out/main.js"));
  });

  test("build says what to install where the output cannot reach the runtime", async () => {
    expect(await inApp("validated-by build -p ../lib")).toMatch(/lib\/tsconfig\.json.*VB4030[^]*Install validated-by/);
  });
});
