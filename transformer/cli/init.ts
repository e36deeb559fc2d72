import path from "node:path";
import { DiagnosticError, diagnose, topOf } from "../diagnostics/diagnostic.js";
import { findTsconfigs } from "../files/tsconfig.js";
import { type Command, PROJECT_FLAG } from "./command.js";
import { type Edit, applyEdits, entryEdits, guardEdits } from "./init/edits.js";
import { EDITOR_ENTRY, FULL_ENTRY } from "./init/plugin-entry.js";
import { type Survey, surveyProject } from "./init/survey.js";
import { type Step, type Toolchain, findToolchain } from "./init/toolchain.js";
import { loadsPlugins } from "./init/tools/tool.js";
import { vsCodeEdits } from "./init/vscode.js";
import { paint, print } from "./terminal.js";

export const command: Command = {
  summary: "Find the project's toolchain, add the tsconfig entry, and print what else is needed",
  usage: "validated-by init [-p TSCONFIG] [--dry-run]",
  options: {
    project: PROJECT_FLAG,
    "dry-run": { type: "boolean", description: "Say what would change, and write nothing" },
  },
  run({ project, "dry-run": dryRun }) {
    const configs = findTsconfigs(project as string | undefined);
    const folder = configs[0] ? path.dirname(configs[0].file) : process.cwd();
    const survey = surveyProject(folder, configs);
    const toolchain = findToolchain(survey);
    const { steps, linting } = toolchain;
    if (steps.length === 0) {
      const help = 'Create one with "tsc --init", or run plain JavaScript with "node --import validated-by/register".';
      throw new DiagnosticError([diagnose(topOf(folder), "noProject", help)]);
    }

    const edits = steps.every(({ unsupported }) => unsupported) ? [] : editsFor(survey, toolchain);
    if (configs.length === 0 && edits.every((edit) => "note" in edit))
      print("There is no tsconfig.json, so no file is changed.");
    applyEdits(edits, Boolean(dryRun));
    if (survey.typescript?.startsWith("5.4") && configs.length > 0)
      print(
        `TypeScript 5.4 cannot load the editor's plugin by that name. The way round is under "TypeScript 5.4" in the docs on editors.`,
      );
    for (const step of [...steps, ...linting]) printStep(step);
    if (steps.some(({ unsupported }) => unsupported)) return 1;
    print('\nTo see what is checked, run "validated-by list". Before a release, run "validated-by verify DIR".');
    return 0;
  },
};

function editsFor(survey: Survey, { steps, output }: Toolchain): Edit[] {
  const entry = steps.some(({ needsTransformer }) => needsTransformer) ? FULL_ENTRY : EDITOR_ENTRY;
  const hasPlugin = loadsPlugins(survey) && survey.configs.length > 0;
  return [
    ...(hasPlugin ? entryEdits(survey.configs, entry) : []),
    ...(output ? guardEdits(survey.root, output.fromCompiler ? survey.configs : []) : []),
    ...(hasPlugin ? vsCodeEdits(survey) : []),
  ];
}

function printStep({ tool, lines, unsupported }: Step): void {
  const heading = unsupported ? paint("red", `${tool} is not supported`) : paint("bold", tool);
  print(`\n${heading}\n${lines.map((line) => `  ${line}`).join("\n")}`);
}
