// Builds the programs of fixtures/behaviour with a host, and runs the node:test cases in them.
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { builds } from "../support/builds.ts";
import { createProject, readTree } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const fixtures = readTree(path.join(checkout, "fixtures/behaviour"));
const sources = Object.fromEntries(Object.entries(fixtures).map(([name, text]) => [`src/${name}`, text]));
const programs = Object.keys(fixtures).filter((name) => !name.startsWith("support"));
const entries = programs.map((name) => `src/${name}`);

export function behaviourUnder(host: string) {
  const configure = builds[host];
  let project;
  const build = async (plugin, env) => {
    const [command, files] = configure(entries, plugin);
    project.write(files);
    project.remove("out");
    await project.must(command, env);
    return project.tree("out");
  };
  beforeAll(async () => {
    project = createProject(sources);
    await build(true, { VALIDATED_BY: "on" });
  });

  test.each(programs)("%s passes", async (name) => {
    const { ok, output } = await project.run(`node --test-reporter=tap out/${name.replace(/ts$/, "js")}`);
    expect(output.match(/^not ok .*\n(?: .*\n)*/gm)?.join("") ?? "").toBe("");
    expect(ok, output).toBe(true);
    expect(output).toMatch(/^# pass [1-9]/m);
  });

  test("the production build is byte-identical to one without the plugin", async () => {
    const production = { NODE_ENV: "production" };
    expect(await build(true, production)).toEqual(await build(false, production));
  });
}
