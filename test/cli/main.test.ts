import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";

const run = (args: string, env = {}) => createProject().run(`validated-by ${args}`, env);
const commands = ["build", "check", "verify", "list", "explore", "init"];

test("--version gives the package's", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"));
  expect(await run("--version")).toMatchObject({ ok: true, output: `${version}\n` });
});

test("--help lists every command, and so does no argument, with a failure", async () => {
  const help = await run("--help");
  expect(help.output.match(/^ {2}\w+/gm)?.map((name) => name.trim())).toEqual(commands);
  expect(help.status).toBe(0);
  expect(await run("")).toMatchObject({ status: 1, output: help.output });
});

test.each(commands)("%s --help gives the usage that the manual has", async (name) => {
  const { ok, output } = await run(`${name} --help`);
  expect(ok).toBe(true);
  const usage = /^Usage: (.*)/m.exec(output)![1];
  expect(usage).toContain(`validated-by ${name}`);
  expect(fs.readFileSync(path.join(checkout, "docs/command.md"), "utf8")).toContain(usage);
});

test.each([
  ["verfy", 'There is no command "verfy".\n  help: Did you mean "verify"?'],
  ["list --jsno", 'There is no option --jsno.\n  help: Did you mean "--json"?'],
  ["list --constructor", "There is no option --constructor."],
  ["list --json=1", "The option --json takes no value."],
  ["list -p", "The option -p needs a value."],
  ["list -p --json", "The option -p needs a value."],
  ["init src", 'The argument "src" is not expected.'],
  ["verify", "Name a folder to verify."],
  ["'\u001b[2J'", 'There is no command "\\u001b[2J".'],
])("explains %j", async (args, message) => {
  const { status, output } = await run(args);
  expect(output).toContain(`error VB4101: ${message}`);
  expect(status).toBe(1);
});

test.each([
  [{ NO_COLOR: "" }, false],
  [{ NO_COLOR: "", FORCE_COLOR: "1" }, true],
  [{ NO_COLOR: "", FORCE_COLOR: "0" }, false],
  [{ NO_COLOR: "1", FORCE_COLOR: "1" }, false],
])("colour in a pipe under %o: %s", async (env, coloured) => {
  expect((await run("verfy", env)).output.includes("\u001b[")).toBe(coloured);
});

test.each(["list", "init"])("%s explains a missing or broken tsconfig, with no stack", async (name) => {
  const broken = createProject({ "tsconfig.json": '{\n  "compilerOptions": { "strict" true }\n}' });
  const results = [await run(name), await run(`${name} -p nowhere.json`), await broken.run(`validated-by ${name}`)];
  expect(results.map(({ status }) => status)).toEqual([1, 1, 1]);
  expect(results[0].output).toContain("There is no tsconfig.json");
  expect(results[1].output).toMatch(/^nowhere\.json - error/);
  expect(results[2].output).toContain(
    "tsconfig.json:2:33 - error VB4103: This file is not valid JSON: colon expected.",
  );
  for (const { output } of results) expect(output.trim().split("\n")).toHaveLength(2);
});
