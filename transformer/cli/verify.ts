import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { findUp } from "../files/find-up.js";
import { readJson } from "../files/json.js";
import { isPacking } from "../options/packing.js";
import { readOrExplain } from "../files/read-or-explain.js";
import { filesBelow } from "../files/walk.js";
import { holdsChecks } from "../emit/marker.js";
import type { Command } from "./command.js";
import { count, paint, print, shownPath } from "./terminal.js";
import { fileHoldsChecks } from "./verify/holds-checks.js";
import { packedFolder, publishedFiles } from "./verify/published-files.js";

export const command: Command = {
  summary: "Fail if built output holds checks",
  usage: "validated-by verify [--if-packing] [DIR...]",
  options: {
    "if-packing": { type: "boolean", description: 'Do nothing after a plain install, for the script "prepare"' },
  },
  positionals: true,
  notes: "With no folder, it reads the files that the package would publish.",
  async run({ "if-packing": onlyIfPacking }, targets) {
    if (onlyIfPacking && !isPacking(process.env)) return 0;
    const named = targets.flatMap((target) => codeIn(path.resolve(target)));
    const files = targets.length > 0 ? [...new Set(named)] : await publishedCode();
    const checked = files.filter((file) => fileHoldsChecks(bytesOf(file), file));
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

const bytesOf = (file: string): Buffer => readOrExplain(file, () => fs.readFileSync(file));

async function publishedCode(): Promise<string[]> {
  const file = findUp(process.cwd(), "package.json");
  const manifest = file ? readJson(file) : {};
  // An application deploys what it would never publish, so a pass would mean nothing.
  if (!file || ((manifest.private || !manifest.name) && !isPacking(process.env))) {
    const line = "validated-by verify";
    const message = "Name a folder to verify. There is no package here that could be published.";
    throw new DiagnosticError([diagnose(topOf(line), "wrongUsage", message, undefined, line)]);
  }
  const folder = packedFolder(path.dirname(file), manifest);
  const files = (await publishedFiles(folder)).filter((each) => !isThisPackage(each) && isCode(each));
  // A package of types alone has no code, and offers none.
  const offersCode = /\.[cm]?js"/.test(JSON.stringify([manifest.main, manifest.exports, manifest.bin]));
  if (files.length === 0 && offersCode) throw new DiagnosticError([diagnose(topOf(folder), "nothingToVerify")]);
  return files;
}

/** An empty folder is an error, or a wrong path in a release script would pass for ever. */
function codeIn(target: string): string[] {
  const enters = (folder: string): boolean => !isThisPackage(folder) && !isNextDevOutput(folder);
  const files = [...filesBelow(target, { enters })].filter((file) => file === target || isCode(file));
  if (files.length === 0) throw new DiagnosticError([diagnose(topOf(target), "nothingToVerify")]);
  return files;
}

/** A deployed node_modules may hold this package, which names the marker in order to write it. */
function isThisPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]validated-by([\\/]|$)/.test(file);
}

/** `next dev` writes to these folders, which `next build` neither clears nor deploys. Only that leaves a BUILD_ID. */
function isNextDevOutput(folder: string): boolean {
  return /^(dev|cache)$/.test(path.basename(folder)) && fs.existsSync(path.join(folder, "../BUILD_ID"));
}

/** A file with no extension may be a script or a compiled executable. Its bytes tell, since Windows has no execute bit. */
function isCode(file: string): boolean {
  if (/\.d\.[cm]?ts$/i.test(file)) return false;
  if (/\.([cm]?[jt]s|[jt]sx|html?|(js)?bundle|exe)$/i.test(file)) return true;
  if (path.basename(file).includes(".")) return false;
  const bytes = bytesOf(file);
  return bytes.toString("latin1", 0, 2) === "#!" || bytes.includes(0) || holdsChecks(bytes);
}
