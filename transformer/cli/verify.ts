import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { readOrExplain } from "../files/read-or-explain.js";
import { listFiles } from "../files/list-files.js";
import type { Command } from "./command.js";
import { fileHoldsChecks } from "./support/holds-checks.js";
import { count, paint, print, shownPath } from "./terminal.js";

export const command: Command = {
  summary: "Fail if built output holds checks",
  usage: "validated-by verify DIR...",
  options: {},
  positionals: true,
  run(_, targets) {
    if (targets.length === 0) {
      const line = "validated-by verify";
      throw new DiagnosticError([diagnose(topOf(line), "wrongUsage", "Name a folder to verify.", undefined, line)]);
    }
    const files = [...new Set(targets.flatMap((target) => codeIn(path.resolve(target))))];
    const checked = files.filter((file) =>
      fileHoldsChecks(
        readOrExplain(file, () => fs.readFileSync(file)),
        file,
      ),
    );
    if (checked.length === 0) {
      print(paint("green", `No checks in ${count(files.length, "file")}.`));
      return 0;
    }
    print(paint("red", `Checks found in ${checked.length} of ${count(files.length, "file")}:`));
    for (const file of checked) print(`  ${shownPath(file)}`);
    print("Delete the output, and build again with NODE_ENV=production or VALIDATED_BY=off.");
    return 1;
  },
};

/** An empty folder is an error, or a wrong path in a release script would pass for ever. */
function codeIn(target: string): string[] {
  const files = listFiles(target, (folder) => !isThisPackage(folder) && !isNextDevOutput(folder)).filter(
    (file) => file === target || isCode(file),
  );
  if (files.length === 0) throw new DiagnosticError([diagnose(topOf(target), "nothingToVerify")]);
  return files;
}

/** A deployed node_modules may hold this package, which names the marker in order to write it. */
function isThisPackage(folder: string): boolean {
  return /[\\/]node_modules[\\/]validated-by$/.test(folder);
}

/** `next dev` writes to these folders, which `next build` neither clears nor deploys. Only that leaves a BUILD_ID. */
function isNextDevOutput(folder: string): boolean {
  return /^(dev|cache)$/.test(path.basename(folder)) && fs.existsSync(path.join(folder, "../BUILD_ID"));
}

/** A file with no extension may be a script or a compiled executable. */
function isCode(file: string): boolean {
  if (/\.d\.[cm]?ts$/i.test(file)) return false;
  if (/\.([cm]?[jt]s|[jt]sx|html?|(js)?bundle|exe)$/i.test(file)) return true;
  return !path.basename(file).includes(".") && (readOrExplain(file, () => fs.statSync(file)).mode & 0o111) !== 0;
}
