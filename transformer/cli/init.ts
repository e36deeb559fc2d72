import fs from "node:fs";
import path from "node:path";
import { DiagnosticError, diagnose, printable, topOf } from "../diagnostics/diagnostic.js";
import { editText } from "../files/text.js";
import type { Command } from "./command.js";
import { ENTRY, withEntry } from "./support/plugin-entry.js";
import { acceptsPlugins, compilerSteps, findToolchain } from "./support/toolchain.js";
import { type Tsconfig, compilerOption, findTsconfigs, isSolution } from "./support/tsconfig.js";
import { paint, print, shownPath } from "./terminal.js";

export const command: Command = {
  summary: "Find the project's toolchain, add the tsconfig entry, and print what else is needed",
  usage: "validated-by init [-p TSCONFIG] [--dry-run]",
  options: {
    project: { type: "string", short: "p", value: "TSCONFIG", description: "The tsconfig file, or its folder" },
    "dry-run": { type: "boolean", description: "Say what would change, and write nothing" },
  },
  run({ project, "dry-run": dryRun }) {
    const configs = findTsconfigs(project as string | undefined);
    const folder = configs[0] ? path.dirname(configs[0].file) : process.cwd();
    const { typescript, steps } = findToolchain(folder);
    if (configs.length > 0)
      steps.unshift([`TypeScript ${printable(typescript ?? "")}`.trim(), compilerSteps(folder, typescript)]);
    else if (steps.length > 0) print("There is no tsconfig.json, so no file is changed.");
    else {
      const help = 'Create one with "tsc --init", or run plain JavaScript with "node --import validated-by/register".';
      throw new DiagnosticError([diagnose(topOf(folder), "noProject", help)]);
    }

    if (acceptsPlugins(typescript)) addEntries(configs, Boolean(dryRun));
    for (const [tool, lines] of steps)
      print(`\n${paint("bold", tool)}\n${lines.map((line) => `  ${line}`).join("\n")}`);
    print('\nTo see what is checked, run "validated-by list". Before a release, run "validated-by verify DIR".');
    return 0;
  },
};

function addEntries(configs: Tsconfig[], dryRun: boolean): void {
  // Every edit is worked out before any is written, so that a fault in one file leaves all as they were.
  const edits = configs
    .filter((config) => configs.length === 1 || !isSolution(config))
    .map((config) => {
      const bytes = fs.readFileSync(config.file);
      const edited = editText(bytes, (text) => withEntry(config.file, text, compilerOption(config, "plugins")));
      return { file: config.file, edited: edited.equals(bytes) ? undefined : edited };
    });
  for (const { file, edited } of edits) {
    if (edited && !dryRun) write(file, edited);
    if (edited) print(`${dryRun ? "Would add" : "Added"} to "plugins" in ${shownPath(file)}: ${ENTRY}`);
    else print(`${shownPath(file)} already has the entry.`);
  }
}

function write(file: string, bytes: Buffer): void {
  try {
    fs.writeFileSync(file, bytes);
  } catch (error) {
    throw new DiagnosticError([diagnose(topOf(file), "unwritable", (error as Error).message)]);
  }
}
