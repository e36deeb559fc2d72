import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { afterAll, beforeAll } from "vitest";
import { toolchain } from "./toolchain.ts";

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = ["chromium", "chromium-browser"].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM || candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path.");
  return found;
}

/** Keeps one browser for a file of tests, and gives a function that opens a page in it. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const { chromium } = createRequire(path.join(toolchain("hosts"), "_"))("playwright-core");
    const args = [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ];
    browser = await chromium.launch({ executablePath: findChromium(), args });
  });
  afterAll(() => browser?.close());
  return () => browser.newPage();
}
