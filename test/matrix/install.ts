import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { QUIET, exec, pack } from "../support/pack.ts";
import { checkout } from "../support/sandbox.ts";

const definitions = path.join(import.meta.dirname, "toolchains");

/**
 * A lock file with each package's address at `registry`. The committed ones name no registry, so npm would fetch and
 * parse the list of every package's releases to find its address.
 */
function withAddresses(lock: string, registry: string): string {
  const parsed = JSON.parse(lock);
  for (const [place, entry] of Object.entries<any>(parsed.packages)) {
    if (!entry.integrity) continue;
    const name = entry.name ?? place.split("node_modules/").at(-1);
    entry.resolved = `${registry.replace(/\/$/, "")}/${name}/-/${path.posix.basename(name)}-${entry.version}.tgz`;
  }
  return JSON.stringify(parsed);
}

/** Installs one toolchain from its lock file, unless an earlier run did. */
async function installTools(name: string, folder: string, registry: string) {
  const lock = fs.readFileSync(path.join(definitions, name, "package-lock.json"), "utf8");
  const stamp = path.join(folder, "installed.json");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lock) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(definitions, name), folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "package-lock.json"), withAddresses(lock, registry));
  await exec("npm", ["ci", "--include=dev", ...QUIET], folder);
  fs.writeFileSync(stamp, lock);
}

/**
 * Installs the tarball into `folder` with its dependencies inside it, so that a copy works beside any toolchain and
 * leaves its locked versions alone. The tests of the package and of workspaces install it as users do.
 */
async function installPackage(tarball: string, folder: string) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  await exec("npm", ["install", "--install-strategy=shallow", ...QUIET, tarball], folder);
}

function copyPackage(from: string, to: string) {
  for (const part of ["node_modules/validated-by", "node_modules/.bin/validated-by"]) {
    fs.rmSync(path.join(to, part), { recursive: true, force: true });
    fs.cpSync(path.join(from, part), path.join(to, part), { recursive: true, verbatimSymlinks: true });
  }
}

/** A toolchain that only tests tagged `wide` use says so in its package.json. */
const isWide = (name: string) => JSON.parse(fs.readFileSync(path.join(definitions, name, "package.json"), "utf8")).wide;

/**
 * Vitest's global set-up. The toolchains live outside the checkout, so that nothing resolves by luck, and are kept
 * between runs. `TOOLCHAINS=typescript-7,hosts` installs only those.
 */
export default async function installToolchains({ provide, vitest }) {
  const key = createHash("sha256").update(checkout).digest("hex").slice(0, 12);
  const home = path.join(fs.realpathSync(os.tmpdir()), `validated-by-matrix-${key}`);
  fs.mkdirSync(home, { recursive: true, mode: 0o700 });
  const skipsWide = vitest.config.tagsFilter?.includes("!wide");
  const needed = fs.readdirSync(definitions).filter((name) => !(skipsWide && isWide(name)));
  const names = process.env.TOOLCHAINS?.split(",") ?? needed;
  const registry = (await exec("npm", ["config", "get", "registry"], home)).trim();
  const packed = path.join(home, "packed");
  const tarball = pack(home);
  await Promise.all([
    tarball.then((file) => installPackage(file, packed)),
    ...names.map((name) => installTools(name, path.join(home, name), registry)),
  ]);
  for (const name of names) copyPackage(packed, path.join(home, name));
  provide("toolchains", home);
  provide("tarball", await tarball);
  provide("registry", registry);
  return () => {
    if (process.env.KEEP_SANDBOX) return;
    for (const name of names)
      for (const entry of fs.readdirSync(path.join(home, name)))
        if (entry.startsWith("project-")) fs.rmSync(path.join(home, name, entry), { recursive: true, force: true });
  };
}
