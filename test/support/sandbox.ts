import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const checkout = path.resolve(import.meta.dirname, "../..");

/** Vitest's global set-up: a folder outside the checkout in which the built package and the dev tools resolve. */
export default function createSandbox({ provide }) {
  const sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "validated-by-")));
  const modules = path.join(sandbox, "node_modules");
  for (const part of ["package.json", "dist", "editor"])
    fs.cpSync(path.join(checkout, part), path.join(modules, "validated-by", part), { recursive: true });
  for (const name of fs.readdirSync(path.join(checkout, "node_modules")))
    if (name === ".bin" || !name.startsWith("."))
      fs.symlinkSync(path.join(checkout, "node_modules", name), path.join(modules, name), "junction");
  fs.mkdirSync(path.join(sandbox, "bin"));
  fs.symlinkSync(
    path.join(modules, "validated-by/dist/esm/transformer/cli/main.js"),
    path.join(sandbox, "bin/validated-by"),
  );
  provide("sandbox", sandbox);
  return () => {
    if (!process.env.KEEP_SANDBOX) fs.rmSync(sandbox, { recursive: true, force: true });
  };
}
