// The changes that `init` makes to files. All are worked out before any is written, so a fault in one leaves all as they were.
import fs from "node:fs";
import path from "node:path";
import type { PluginEntry } from "../../compiler/settings.js";
import { printable } from "../../diagnostics/diagnostic.js";
import { findUp } from "../../files/find-up.js";
import { readJson } from "../../files/json.js";
import { replaceFiles } from "../../files/replace-files.js";
import { editText } from "../../files/text.js";
import { type Tsconfig, compilerOption, isSolution } from "../../files/tsconfig.js";
import { print, shownPath } from "../terminal.js";
import { guardsFor, withGuard } from "./pack-guard.js";
import { showEntry, withEntry } from "./plugin-entry.js";

/** The `additions` give `file` its new `bytes`. Where nothing changes, `note` says why. */
export type Edit = { file: string; additions: { key: string; added: string }[]; bytes: Buffer } | { note: string };

export function entryEdits(configs: Tsconfig[], entry: PluginEntry): Edit[] {
  return configs
    .filter((config) => configs.length === 1 || !isSolution(config))
    .map((config) => {
      const { file } = config;
      const before = fs.readFileSync(file);
      const bytes = editText(before, (text) => withEntry(file, text, compilerOption(config, "plugins"), entry));
      if (bytes.equals(before)) return { note: `${shownPath(file)} already has the entry.` };
      return { file, additions: [{ key: "plugins", added: showEntry(entry) }], bytes };
    });
}

/** For the package in `root`, and each other that holds one of the `emitting` projects. */
export function guardEdits(root: string, emitting: Tsconfig[]): Edit[] {
  const folders = [root, ...emitting.map(({ file }) => path.dirname(file))];
  const packages = new Set(folders.flatMap((folder) => findUp(folder, "package.json") ?? []));
  return [...packages].flatMap((file): Edit[] => {
    const guards = guardsFor(readJson(file));
    if (guards.length === 0) return [];
    const guarded = (text: string): string => guards.reduce((edited, guard) => withGuard(file, edited, guard), text);
    const additions = guards.map(({ script, command }) => ({ key: script, added: command }));
    return [{ file, additions, bytes: editText(fs.readFileSync(file), guarded) }];
  });
}

export function applyEdits(edits: Edit[], dryRun: boolean): void {
  if (!dryRun) replaceFiles(edits.filter((edit) => "bytes" in edit));
  for (const edit of edits) {
    if ("note" in edit) print(edit.note);
    else
      for (const { key, added } of edit.additions)
        print(`${dryRun ? "Would add" : "Added"} to "${key}" in ${shownPath(edit.file)}: ${printable(added)}`);
  }
}
