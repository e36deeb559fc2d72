import { describe, expect, test } from "vitest";
import { VIOLATION, bank, expectChecked, expectPlaces, expectPlain } from "../support/bank.ts";
import { testBundler } from "../support/bundler.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { vite } from "./bundlers.ts";

const TAGGED = "/** @validatedBy never */ export class A {}\nfunction never() { return false; }\n";

describe("from the set-up page", () => testBundler(vite));

test.each([
  ["", expectPlain],
  ["--mode staging", expectPlain],
  ["--mode development", expectChecked],
])("vite build %s", async (flags, expectOutput) => {
  const project = createProject({ ...bank(), [vite.file]: vite.config });
  expectOutput(await project.must(`vite build ${flags} && node out/main.js`));
});

test.runIf(process.platform === "linux")(
  "the user's own NODE_ENV=production wins over --mode development",
  async () => {
    const project = createProject({ ...bank(), [vite.file]: vite.config });
    expectPlain(await project.must("vite build --mode development && node out/main.js", { NODE_ENV: "production" }));
  },
);

test("the dev server checks modules, whatever their query, and leaves text and virtual modules alone", async () => {
  const project = createProject({
    ...bank(),
    "src/a.ts": TAGGED,
    "vite.config.js": snippet("vite.config.js"),
    "serve.js": `import { createServer, createServerModuleRunner } from "vite";
      const virtual = { name: "virtual", resolveId: (id) => id === "made.js" ? "\\0made.js" : null,
        load: (id) => id === "\\0made.js" ? ${JSON.stringify(TAGGED)} : null };
      const server = await createServer({ plugins: [virtual], server: { middlewareMode: true, ws: false }, appType: "custom" });
      const runner = createServerModuleRunner(server.environments.ssr, { hmr: false });
      await runner.import("/src/main.ts");
      const made = async (id) => { const { A } = await runner.import(id); try { new A(); return "plain"; } catch { return "checked"; } };
      const raw = (await runner.import("/src/a.ts?raw")).default;
      console.log(JSON.stringify([await made("/src/a.ts?v=1"), await made("made.js"), raw]));
      await server.close();`,
  });
  const output = await project.must("node serve.js");
  expectChecked(output);
  expectPlaces(output);
  expect(output).toContain(JSON.stringify(["checked", "plain", TAGGED]));
});

test("checks the inline script of a page", async () => {
  const project = createProject({
    "index.html": `<script type="module">${TAGGED} new A();</script>`,
    "vite.config.js": snippet("vite.config.js"),
  });
  await project.must("vite build --mode development");
  expect((await project.run("validated-by verify dist")).output).toContain("Checks found");
});

test("checks a worker, and leaves it as it is in production", async () => {
  const project = createProject({
    ...bank(),
    "index.html":
      '<script type="module">new Worker(new URL("./src/main.ts", import.meta.url), { type: "module" });</script>',
    "vite.config.js": snippet("vite.config.js"),
  });
  expectChecked(await project.must("vite build --mode development && node dist/assets/main-*.js"));
  await project.must("vite build");
  const production = project.tree("dist");
  project.remove("vite.config.js");
  await project.must("vite build");
  expect(production).toEqual(project.tree("dist"));
});

test("a plugin that is listed twice, as merged configs do, checks once", async () => {
  const project = createProject({ ...bank(), [vite.file]: vite.config });
  await project.must("vite build", vite.on);
  const once = project.tree("out");
  project.write({ [vite.file]: swap(vite.config, "[validatedBy()", "[validatedBy(), validatedBy()") });
  await project.must("vite build", vite.on);
  expect(project.tree("out")).toEqual(once);
});

test("fails when an earlier plugin drops a tag, and lets a harmless change through", async () => {
  const behind = (edit: string) => {
    const first = `{ name: "first", enforce: "pre", transform: { order: "pre", handler: (code) => ({ code: ${edit}, map: null }) } }`;
    const project = createProject({
      ...bank(),
      [vite.file]: swap(vite.config, "[validatedBy()", `[${first}, validatedBy()`),
    });
    return project.run("vite build && node out/main.js", vite.on);
  };
  expect(await behind('code.replace("@validatedBy", "")')).toMatchObject({
    ok: false,
    output: expect.stringContaining("VB4001"),
  });
  expect((await behind('code.replace("private adjust", "adjust")')).output).toContain("VB4001");
  expectChecked((await behind('"// A banner\\n" + code')).output);
});

test("Vitest shows the violation at the guilty line, and its cache on disk follows the mode", async () => {
  const project = createProject({
    ...bank(),
    "vite.config.js": swap(
      snippet("vite.config.js"),
      "plugins:",
      'test: { experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } }, plugins:',
    ),
    "src/checks.test.ts": snippet("src/checks.test.ts"),
    "src/withdraw.test.ts": `import { test } from "vitest";
      import { Account } from "./account.js";
      test("withdraws", () => {
        new Account().withdraw(1);
      });`,
  });
  const checked = await project.run("vitest run");
  expect(checked.output).toContain(VIOLATION);
  expect(checked.output).toMatch(/withdraw\.test\.ts:4:\d+/);
  expect(checked.output).toMatch(/1 failed \| 1 passed/);
  expect(Object.keys(project.tree("cache"))).not.toHaveLength(0);

  const plain = await project.run("vitest run", { VALIDATED_BY: "off" });
  expect(plain.output).not.toContain(VIOLATION);
  expect(plain.output).toMatch(/FAIL.*checks are on/);
});
