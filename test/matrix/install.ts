import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { QUIET, exec, pack } from "../support/pack.ts";
import { checkout } from "../support/sandbox.ts";

const definitions = path.join(import.meta.dirname, "toolchains");

/** Installs one toolchain from its lock file, unless an earlier run did, and then the tarball beside it. */
async function install(name: string, folder: string, tarball: Promise<string>) {
  const lock = fs.readFileSync(path.join(definitions, name, "package-lock.json"), "utf8");
  const stamp = path.join(folder, "installed.json");
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== lock) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.cpSync(path.join(definitions, name), folder, { recursive: true });
    await exec("npm", ["ci", "--include=dev", ...QUIET], folder);
    fs.writeFileSync(stamp, lock);
  }
  fs.rmSync(path.join(folder, "node_modules/validated-by"), { recursive: true, force: true });
  await exec("npm", ["install", "--no-save", "--include=dev", ...QUIET, await tarball], folder);
}

/**
 * Vitest's global set-up. The toolchains live outside the checkout, so that nothing resolves by luck, and are kept
 * between runs. `TOOLCHAINS=typescript-7,hosts` installs only those.
 */
export default async function installToolchains({ provide }) {
  const key = createHash("sha256").update(checkout).digest("hex").slice(0, 12);
  const home = path.join(fs.realpathSync(os.tmpdir()), `validated-by-matrix-${key}`);
  fs.mkdirSync(home, { recursive: true, mode: 0o700 });
  const names = process.env.TOOLCHAINS?.split(",") ?? fs.readdirSync(definitions);
  const tarball = pack(home);
  await Promise.all([tarball, ...names.map((name) => install(name, path.join(home, name), tarball))]);
  provide("toolchains", home);
  return () => {
    if (process.env.KEEP_SANDBOX) return;
    for (const name of names)
      for (const entry of fs.readdirSync(path.join(home, name)))
        if (entry.startsWith("project-")) fs.rmSync(path.join(home, name, entry), { recursive: true, force: true });
  };
}
