import { expect, onTestFinished, test } from "vitest";
import { VIOLATION, bank } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { OFFLINE } from "./offline.ts";
import { freePort } from "./port.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const PATIENT = { timeout: 200_000, interval: 500 };
const QUIET = {
  NUXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  ...OFFLINE,
};
const ATTEMPT = `import { Account } from "./account.js";
export function attempt() {
  try { new Account().withdraw(1000); return "passed"; } catch (error) { return (error as Error).message; }
}`;
const open = (files) => createProject({ ...bank(), "src/attempt.ts": ATTEMPT, ...files }, toolchain("nuxt-astro"));

async function serve(project, command: string) {
  const port = await freePort();
  const server = project.start(`${command} --host 127.0.0.1 --port ${port}`, QUIET);
  onTestFinished(async () => void (await server.stop()));
  const get = async (route: string) => (await fetch(`http://127.0.0.1:${port}${route}`)).text();
  return {
    ...server,
    shows: (route: string, text: string | RegExp) => expect.poll(() => get(route), PATIENT).toMatch(text),
  };
}

const NUXT = {
  "package.json": { private: true, type: "module", dependencies: { nuxt: "4" } },
  "nuxt.config.ts": swap(
    snippet("nuxt.config.ts"),
    "vite:",
    'devtools: { enabled: false }, compatibilityDate: "2026-01-01", vite:',
  ),
  "app/app.vue": `<script setup lang="ts">
import { attempt } from "../src/attempt";
/** @pre \`n !== 0\` */
function invert(n: number) { return 1 / n; }
let own = "passed";
try { invert(0); } catch (error) { own = error.message; }
</script>
<template><p>{{ attempt() }}</p><p>{{ own }}</p></template>`,
  "server/api/bank.ts": `import { attempt } from "../../src/attempt";
/** @post \`result !== "passed"\` */
function answer() { return attempt(); }
export default defineEventHandler(() => answer());`,
};

test("nuxt dev checks pages and server routes, and nuxt build leaves nothing", WIDE, async () => {
  const project = open(NUXT);
  expect(await project.must("validated-by init")).toMatch(/^Nuxt\n[^]*nitro: \{ rollupConfig/m);
  const server = await serve(project, "nuxt dev");
  await server.shows("/", /withdraw\(\) broke solvent[^]*invert\(\) broke n !== 0/);
  await server.shows("/api/bank", VIOLATION);
  expect(server.output()).not.toMatch(/VB\d{4}|NODE_ENV=production/);
  await server.stop();
  expect(await project.must("nuxt build && validated-by verify .output", QUIET)).toContain("No checks in");
});

test("Nuxt without the plugin for Nitro warns at each tag of the server", WIDE, async () => {
  const server = await serve(
    open({ ...NUXT, "nuxt.config.ts": swap(NUXT["nuxt.config.ts"], /nitro:.*/, "") }),
    "nuxt dev",
  );
  await server.shows("/", VIOLATION);
  expect(server.output().match(/server\/api\/bank\.ts:2:5 - warning VB4014/g)).toHaveLength(1);
});

test("astro dev checks modules and warns of tags in a page, and astro build leaves nothing", WIDE, async () => {
  const project = open({
    "package.json": { private: true, type: "module", dependencies: { astro: "7" } },
    "astro.config.mjs": snippet("astro.config.mjs"),
    "src/pages/index.astro": `---
import { attempt } from "../attempt";
/** @pre \`n !== 0\` */
const invert = (n: number) => 1 / n;
---
<p>{attempt()} {invert(0)}</p>
<script>
  import { attempt } from "../attempt";
  /** @pre \`text !== ""\` */
  const show = (text: string) => console.log(text);
  show(attempt());
</script>`,
  });
  expect(await project.must("validated-by init")).toMatch(/^Astro\n[^]*vite: \{ plugins/m);
  const server = await serve(project, "astro dev");
  await server.shows("/", VIOLATION);
  expect(server.output().match(/index\.astro:\S+ - warning VB4013/g)).toEqual(
    ["3:5", "9:7"].map((place) => `index.astro:${place} - warning VB4013`),
  );
  await server.stop();
  const output = await project.must("astro build && validated-by verify dist", QUIET);
  expect(output).toContain("No checks in");
  expect(project.read("dist/index.html")).toContain("<p>passed");
});
