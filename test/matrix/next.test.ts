import { describe, expect, onTestFinished, test } from "vitest";
import { VIOLATION, bank, expectChecked, expectPlaces, expectPlain, fixture, misspeltBank } from "../support/bank.ts";
import { createProject, readTree } from "../support/project.ts";
import { snippet, swap } from "../support/snippets.ts";
import { useChromium } from "./chromium.ts";
import { OFFLINE } from "./offline.ts";
import { WIDE } from "./tags.ts";
import { toolchain } from "./toolchain.ts";

const PATIENT = { timeout: 200_000 };
const QUIET = { NEXT_TELEMETRY_DISABLED: "1", ...OFFLINE };
const STATIC_RESULTS = /<pre>2 \| [^|]*Shop\.order\(\) broke [^|]* \| 3 \| Shop\.price\(\) broke [^|]* \| refunded/;
const config = snippet("next.config.mjs");
const newPage = useChromium();
const extensionless = (text: string) => text.replaceAll('.js"', '"');

function open(name: string, files = {}) {
  const compilerOptions = { jsx: "preserve", module: "esnext", moduleResolution: "bundler", skipLibCheck: true };
  const project = {
    "package.json": {},
    "tsconfig.json": { compilerOptions },
    "next.config.mjs": config,
  };
  return createProject(
    { ...project, ...bank(extensionless), ...fixture("hosts/next", "."), ...files },
    toolchain(name),
  );
}

/** Starts the dev server on a free port of the loopback address. */
async function serve(project, flags: string) {
  const server = project.start(`next dev ${flags} --hostname 127.0.0.1 --port 0`, QUIET);
  onTestFinished(async () => void (await server.stop()));
  await expect.poll(server.output, PATIENT).toMatch(/Ready in/);
  const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(server.output())!;
  return { address, log: server.output, get: async (route: string) => (await fetch(address + route)).text() };
}

describe.each(["--turbopack", "--webpack"])("next dev %s", (flag) => {
  test("checks server, client and edge code and Server Actions, and shows a bad tag", async () => {
    // The user's own rule drops the tag, so ours must come before it.
    const own = '{ turbopack: { rules: { "account.ts": { loaders: ["./strip.cjs"] } } } }';
    const project = open("next", {
      "next.config.mjs": swap(config, "{ reactStrictMode: true }", own),
      ...fixture("hosts/next-static", "app/static", (text) => swap(text, "use cache", "use server")),
      "strip.cjs": 'module.exports = (text) => text.replace("@validatedBy", "");',
    });
    const { address, log, get } = await serve(project, flag);
    const page = await newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(PATIENT.timeout);
    const shows = async (button: string, text: string | RegExp) => {
      await page.click(button);
      await expect.poll(() => page.textContent("output"), PATIENT).toMatch(text);
    };

    expect((await page.goto(address)).status(), log()).toBe(200);
    expect(await page.textContent("#server")).toContain(VIOLATION);
    await shows("#client", /Tally\.add\(\) broke .*this\.count < 5/);
    await shows("#good-action", "ordered 2");
    await shows("#bad-action", /order\(\).*count > 0/);
    await page.goto(`${address}/7`);
    await page.click("#buy");
    await expect.poll(log, PATIENT).toMatch(/buy\(\).*form\.has/);
    await page.goto("about:blank");

    expect(await get("/edge")).toContain(VIOLATION);
    expect(await get("/static"), log()).toMatch(STATIC_RESULTS);
    expect(await get("/old")).toMatch(/<pre>.*load\(\).*page &gt; 0/);
    expect(log()).not.toMatch(/VB\d{4}|NODE_ENV=production/);

    project.write({ "src/account.ts": extensionless(misspeltBank()["src/account.ts"]) });
    await expect
      .poll(() => get("/edge").then(log), { ...PATIENT, interval: 1000 })
      .toMatch(/account\.ts:8:25 - error VB1/);
  });

  // Next refuses this setting beside an edge route.
  test("checks a static method that is cached", WIDE, async () => {
    const project = open("next", {
      "next.config.mjs": swap(config, "reactStrictMode: true", "experimental: { useCache: true }"),
      ...fixture("hosts/next-static", "app/static"),
    });
    project.remove("app/edge");
    const { get, log } = await serve(project, flag);
    expect(await get("/static"), log()).toMatch(STATIC_RESULTS);
  });
});

test("validated-by/webpack raises no false alarm for what Next cuts from a module", async () => {
  const project = open("next", {
    "next.config.mjs": `import validatedBy from "validated-by/webpack";
      export default { webpack: (config) => (config.plugins.push(validatedBy()), config) };`,
  });
  const { get, log } = await serve(project, "--webpack");
  expect(await get("/")).toContain(VIOLATION);
  expect(log()).not.toContain("VB4001");
});

test("the oldest Next checks under Turbopack, takes a function as its config, and keeps experimental.turbo", async () => {
  const own = '{ experimental: { turbo: { rules: { "checks.ts": { loaders: [process.cwd() + "/reword.cjs"] } } } } }';
  const project = open("hosts-oldest", {
    "next.config.mjs": swap(config, "{ reactStrictMode: true }", `async () => (${own}), { include: ["src"] }`),
    "reword.cjs": 'module.exports = (text) => text.replace("overdrawn", "overdrawn, by the own rule");',
  });
  const { get, log } = await serve(project, "--turbopack");
  expect(await get("/edge"), log()).toContain(`${VIOLATION}, by the own rule`);
});

test("next build writes what it does without us, and holds checks only when asked to", async () => {
  const settings = '{ generateBuildId: () => "id", typescript: { ignoreBuildErrors: true } }';
  const project = open("next", { "next.config.mjs": `export default ${settings};` });
  const build = async (env = {}) => {
    // Next keeps the keys that it made up in its cache.
    await project.must("next build", { ...QUIET, NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: "a".repeat(32), ...env });
    const files = Object.entries(readTree(project.at(".next"), "latin1"));
    return Object.fromEntries(files.filter(([name]) => !/^(cache|diagnostics|trace)/.test(name)));
  };
  const plain = await build();
  project.write({ "next.config.mjs": swap(config, "{ reactStrictMode: true }", settings) });
  const built = await build();
  expect(Object.keys(built)).toEqual(Object.keys(plain));
  expect(Object.keys(built).filter((name) => built[name] !== plain[name])).toEqual([]);
  await project.must("validated-by verify .next");

  await build({ VALIDATED_BY: "on" });
  expect(project.read(".next/server/app/index.html")).toContain(VIOLATION);
});

test("withValidatedByJest checks the tests that next/jest compiles", async () => {
  const project = open("next", {
    "jest.config.mjs": snippet("jest.config.mjs, with next/jest"),
    "main.test.js": 'test("runs", () => void require("./src/main.ts"));',
  });
  const output = await project.must("jest --cacheDirectory cache", QUIET);
  expectChecked(output);
  expectPlaces(output);
  expectPlain(await project.must("jest --cacheDirectory cache", { ...QUIET, VALIDATED_BY: "off" }));
});
