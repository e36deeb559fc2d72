import { checkWithClassic } from "../compiler/classic/check.js";
import { loadCompiler } from "../compiler/locate.js";
import { checkWithNative } from "../compiler/native/check.js";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { findConfig } from "../files/tsconfig.js";
import { type Command, PROJECT_FLAG } from "./command.js";
import { count, print, printDiagnostics } from "./terminal.js";

export const command: Command = {
  summary: "Report what is wrong with the project's tags, types included, and write nothing",
  usage: "validated-by check [-p TSCONFIG]",
  options: {
    project: PROJECT_FLAG,
  },
  async run({ project }) {
    const config = findConfig(project as string | undefined);
    const compiler = await loadCompiler(config);
    const diagnostics = inOrder(
      "classic" in compiler ? checkWithClassic(compiler.classic, config) : checkWithNative(compiler.native, config),
    );
    printDiagnostics(diagnostics, process.stdout);
    const errors = diagnostics.filter(isError).length;
    print(`Found ${count(errors, "error")} and ${count(diagnostics.length - errors, "warning")}.`);
    return errors > 0 ? 1 : 0;
  },
};

/** Two projects may share a file or a base tsconfig, and so a mistake. */
function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((each) => [JSON.stringify(each), each]));
  return [...unique.values()].toSorted((a, b) => a.file.localeCompare(b.file, "en") || a.start - b.start);
}
