import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { checkout } from "./sandbox.ts";

/** Runs a program with none of the settings that `npm run` and Vitest leave in the environment. */
export async function exec(program: string, args: string[], cwd: string): Promise<string> {
  const env = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV$|npm_(package|lifecycle|command))/.test(name),
  );
  return (await promisify(execFile)(program, args, { cwd, env: Object.fromEntries(env), maxBuffer: 1e8 })).stdout;
}

export const QUIET = ["--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"];

/** Copies what a fresh clone would hold, with the changes not yet committed, into `folder`. */
export function copyCheckout(folder: string): string {
  const filter = (file: string) => !/^(node_modules|dist|\.git)$|\.tgz$/.test(path.basename(file));
  fs.cpSync(checkout, folder, { recursive: true, filter });
  return folder;
}

/** The tarball of `npm pack`. Packing rebuilds dist, which other tests are reading, so it is done on a copy. */
export async function pack(destination: string): Promise<string> {
  const copy = copyCheckout(fs.mkdtempSync(path.join(destination, "checkout-")));
  fs.symlinkSync(path.join(checkout, "node_modules"), path.join(copy, "node_modules"), "junction");
  const output = await exec("npm", ["pack", "--pack-destination", destination, "--loglevel=error"], copy);
  fs.rmSync(copy, { recursive: true });
  return path.join(destination, output.trim().split("\n").at(-1)!);
}
