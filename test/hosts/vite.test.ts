import { expect, test } from "vitest";
import { bank, expectChecked, expectPlaces, expectPlain } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet } from "../support/snippets.ts";
import { vite } from "./bundlers.ts";

const TAGGED = "/** @validatedBy never */ export class A {}\nfunction never() { return false; }\n";

test.each([
  ["vite build", expectPlain],
  ["NODE_ENV=staging vite build --mode staging", expectPlain],
  ["NODE_ENV=development vite build", expectPlain],
  ["vite build --mode development", expectChecked],
])("%s", async (command, expectOutput) => {
  const project = createProject({ ...bank(), [vite.file]: vite.config });
  expectOutput(await project.must(`${command} && node out/main.js`));
});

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
