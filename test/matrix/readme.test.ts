import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { copyCheckout, exec } from "../support/pack.ts";
import { ONLINE, createProject } from "../support/project.ts";
import { checkout } from "../support/sandbox.ts";
import { blocks, swap } from "../support/snippets.ts";

test("the README's first example runs as typed, in a folder made by npm init -y", async () => {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-readme-")));
  onTestFinished(() => fs.rmSync(scratch, { recursive: true, force: true }));
  const clone = copyCheckout(path.join(scratch, "clone"));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--no-verify", "-m", "Copy"]])
    await exec("git", args, clone);

  const npm = { npm_config_audit: "false", npm_config_update_notifier: "false", npm_config_prefer_offline: "true" };
  const [install, run] = blocks("README.md", "sh");
  const project = createProject({}, scratch);
  project.remove("package.json");
  await project.must("npm init -y", npm);
  await project.must(swap(install, "/path/to/validated-by", clone), { ...npm, ...ONLINE });
  project.write({ "src/main.ts": blocks("README.md", "ts")[0], "tsconfig.json": blocks("README.md", "json")[0] });
  expect((await project.run(run, npm)).output).toContain(blocks("README.md", "text")[0]);
});

test("the example of `npm start` shows the guilty line and an identical production build", async () => {
  const output = await exec("node", ["fixtures/graph-example/demo.mjs"], checkout);
  expect(output).toContain('The guilty line, src/main.ts:7:  graph.removeNode("b");');
  expect(output).not.toContain("lines matching cause");
  expect(output).toContain("byte-identical");
});
