// The changes that `init` makes to files. All are worked out before any is written, so a fault in one leaves all as they were.
import fs from "node:fs";
import path from "node:path";
import type { PluginEntry } from "../../compiler/settings.js";
import { DiagnosticError, diagnose, printable, topOf } from "../../diagnostics/diagnostic.js";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { editText } from "../../files/text.js";
import { print, shownPath } from "../terminal.js";
import { guardFor, needsGuard, withGuard } from "./pack-guard.js";
import { showEntry, withEntry } from "./plugin-entry.js";
import { type Tsconfig, compilerOption, isSolution, outDirOf } from "./tsconfig.js";

/** `added` is put under `key`, which gives `bytes`. Where nothing changes, `note` says why. */
export type Edit = { file: string; key: string; added: string; bytes: Buffer } | { note: string };

export function entryEdits(configs: Tsconfig[], entry: PluginEntry): Edit[] {
  return configs
    .filter((config) => configs.length === 1 || !isSolution(config))
    .map((config) => {
      const { file } = config;
      const before = fs.readFileSync(file);
      const bytes = editText(before, (text) => withEntry(file, text, compilerOption(config, "plugins"), entry));
      if (bytes.equals(before)) return { note: `${shownPath(file)} already has the entry.` };
      return { file, key: "plugins", added: showEntry(entry), bytes };
    });
}

/** For the package in `root`, and each other that holds one of the `emitting` projects. `outDirs` are the root's. */
export function guardEdits(root: string, outDirs: string[], emitting: Tsconfig[]): Edit[] {
  const packages = new Map([[findUp(root, "package.json"), outDirs]]);
  for (const config of emitting) {
    const file = findUp(path.dirname(config.file), "package.json");
    packages.set(file, [...(packages.get(file) ?? []), ...outDirOf(config)]);
  }
  return [...packages].flatMap(([file, folders]): Edit[] => {
    const manifest = file ? readJson(file) : {};
    if (!file || Object.keys(manifest).length === 0 || !needsGuard(manifest)) return [];
    const guard = guardFor(file, manifest, folders);
    if (!guard)
      return [{ note: `If ${shownPath(file)} is published, end its "prepack" with "validated-by verify DIR".` }];
    const bytes = editText(fs.readFileSync(file), (text) => withGuard(file, text, guard));
    return [{ file, key: guard.script, added: guard.command, bytes }];
  });
}

export function applyEdits(edits: Edit[], dryRun: boolean): void {
  for (const edit of edits) {
    if ("note" in edit) print(edit.note);
    else {
      if (!dryRun) write(edit.file, edit.bytes);
      print(`${dryRun ? "Would add" : "Added"} to "${edit.key}" in ${shownPath(edit.file)}: ${printable(edit.added)}`);
    }
  }
}

function write(file: string, bytes: Buffer): void {
  try {
    fs.writeFileSync(file, bytes);
  } catch (error) {
    throw new DiagnosticError([diagnose(topOf(file), "unwritable", (error as Error).message)]);
  }
}
