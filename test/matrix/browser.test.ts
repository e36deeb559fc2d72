import { expect, onTestFinished, test } from "vitest";
import { VIOLATION, bank, fixture, misspeltBank } from "../support/bank.ts";
import { createProject } from "../support/project.ts";
import { snippet } from "../support/snippets.ts";
import { useChromium } from "./chromium.ts";
import { toolchain } from "./toolchain.ts";

const PATIENT = { timeout: 120_000 };
const newPage = useChromium();

const open = () =>
  createProject(
    { ...bank(), ...fixture("hosts/page", "."), "vite.config.js": snippet("vite.config.js") },
    toolchain("hosts"),
  );

/** Starts a server on a free port of the loopback address, and opens its page. */
async function visit(project, command: string) {
  const server = project.start(`${command} --host 127.0.0.1 --port 0`);
  const page = await newPage();
  onTestFinished(async () => void (await Promise.all([page.close(), server.stop()])));
  await expect.poll(server.output, PATIENT).toMatch(/127\.0\.0\.1:\d+\//);
  await page.goto(/http:\/\/127\.0\.0\.1:\d+/.exec(server.output())![0]);
  const withdraw = async () => {
    await page.click("button");
    return page.textContent("output");
  };
  return { page, withdraw };
}

test("a page from the dev server sees the violation, also after a hot update", async () => {
  const project = open();
  const { page, withdraw } = await visit(project, "vite");
  await page.evaluate("globalThis.neverReloaded = true");
  expect(await withdraw()).toContain(VIOLATION);

  project.write({
    "src/account.ts": project
      .read("src/account.ts")
      .replace("{ solvent }", "{ solvent as funded }")
      .replace("link solvent", "link funded"),
  });
  await expect.poll(() => page.textContent("output"), PATIENT).toBe("updated");
  expect(await withdraw()).toContain("Account.withdraw() broke funded: overdrawn");
  expect(await page.evaluate("globalThis.neverReloaded")).toBe(true);

  // Written until it shows, since a watcher may drop a change that comes right after another.
  const overlay = () => {
    project.write({ "src/account.ts": misspeltBank()["src/account.ts"] });
    return page.locator("vite-error-overlay .message-body").textContent({ timeout: 5000 });
  };
  await expect.poll(overlay, PATIENT).toMatch(/solvnet.*VB1/);
});

test.each([
  ["development", /withdraw\(\) broke solvent: overdrawn/],
  ["production", /^passed$/],
])("a page built for %s", async (mode, expected) => {
  const project = open();
  await project.must(`vite build --mode ${mode}`);
  expect(await (await visit(project, "vite preview")).withdraw()).toMatch(expected);
});
