import { expect, test } from "vitest";
import { VIOLATION, bank, expectChecked, expectPlain } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap, withOptions } from "../support/snippets.ts";
import { vite } from "../hosts/bundlers.ts";
import { toolchain } from "./toolchain.ts";

const open = (files) => createProject(files, toolchain("hosts"));
const TAGGED = "/** @validatedBy never */ export class A {}\nfunction never() { return false; }\n";

test.runIf(process.platform === "linux")(
  "the user's own NODE_ENV=production wins over --mode development",
  async () => {
    const project = open({ ...bank(), [vite.file]: vite.config });
    expectPlain(await project.must("vite build --mode development && node out/main.js", { NODE_ENV: "production" }));
  },
);

test("checks the inline script of a page", async () => {
  const project = open({
    "index.html": `<script type="module">${TAGGED} new A();</script>`,
    "vite.config.js": snippet("vite.config.js"),
  });
  await project.must("vite build --mode development");
  expect((await project.run("validated-by verify dist")).output).toContain("Checks found");
});

test("checks a worker, and leaves it as it is in production", async () => {
  const project = open({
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
  const project = open({ ...bank(), [vite.file]: vite.config });
  await project.must("vite build", vite.on);
  const once = project.tree("out");
  project.write({ [vite.file]: swap(vite.config, "[validatedBy()", "[validatedBy(), validatedBy()") });
  await project.must("vite build", vite.on);
  expect(project.tree("out")).toEqual(once);
});

test("fails when an earlier plugin drops a tag, and lets a harmless change through", async () => {
  const behind = (edit: string) => {
    const first = `{ name: "first", enforce: "pre", transform: { order: "pre", handler: (code) => ({ code: ${edit}, map: null }) } }`;
    const project = open({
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
  const project = open({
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

test("leaves a dependency's component alone, unless include names it", async () => {
  const svelte = '{ name: "svelte", transform: (_, id) => (id.endsWith(".svelte") ? "export {}" : null) }';
  const project = open({
    "node_modules/kit/Button.svelte": "<script>/** @validatedBy nowhere */ class A {}</script>",
    "src/main.ts": 'import "../node_modules/kit/Button.svelte";',
    [vite.file]: swap(vite.config, "[validatedBy()", `[validatedBy(), ${svelte}`),
  });
  await project.must("vite build --mode development");
  project.write({ [vite.file]: withOptions(project.read(vite.file), { include: "node_modules/kit" }) });
  expect((await project.run("vite build --mode development")).output).toMatch(/"nowhere".*VB1/);
});

test("the oldest Vitest checks, in the dev server of the oldest Vite", async () => {
  const files = { "vite.config.js": snippet("vite.config.js"), "src/checks.test.ts": snippet("src/checks.test.ts") };
  const project = createProject({ ...bank(), ...files }, toolchain("hosts-oldest"));
  expect(await project.must("vitest run", { npm_command: "publish" })).toMatch(/Tests +1 passed/);
});
