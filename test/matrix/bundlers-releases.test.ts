// What the tests of each bundler only imitate: real runs of npm, and watchers.
import { once } from "node:events";
import http from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { NOTICE, openBank } from "../support/bundler.ts";
import { bank, expectChecked } from "../support/bank.ts";
import { bundlers, fromPage } from "./bundlers.ts";
import { toolchain } from "./toolchain.ts";

test.each(["pack", "publish --dry-run"])("npm %s builds a library without checks", async (command) => {
  const registry = http.createServer((_, response) => response.writeHead(404).end("{}")).listen(0, "127.0.0.1");
  onTestFinished(() => void registry.close());
  await once(registry, "listening");
  const manifest = { name: "bank", version: "1.0.0", type: "module", files: ["out"], scripts: { prepare: "tsup" } };
  const project = openBank(fromPage("tsup.config.js", "tsup"), toolchain("hosts-node-24"), {
    ...bank(),
    "package.json": manifest,
  });
  const flags = `--registry http://127.0.0.1:${registry.address().port} --no-update-notifier`;
  expect(await project.must(`npm ${command} ${flags}`)).not.toMatch(NOTICE);
  await project.must("validated-by verify out");
});

test.each([
  ["Rollup", /created out/],
  ["Rolldown", /Rebuilt|Finished/],
  ["Rspack", /compiled/],
])("%s gives no notice while it watches", async (name, built) => {
  const bundler = bundlers[name];
  const project = openBank(bundler, toolchain("hosts"), bank(), bundler.modeless ?? bundler.config);
  const watcher = project.start(`${bundler.command} --watch`);
  onTestFinished(async () => void (await watcher.stop()));
  await expect.poll(watcher.output, { timeout: 120_000 }).toMatch(built);
  expectChecked(await project.must(`node ${bundler.main ?? "out/main.js"}`));
  expect(watcher.output()).not.toMatch(NOTICE);
});
