import type { Survey } from "../survey.js";
import { compilerOption, isSolution } from "../../../files/tsconfig.js";
import { type Advice, advice, loadsPlugins } from "./tool.js";

/** Whether the compiler itself writes JavaScript. `otherwiseBuilt` is true if another tool builds the project. */
export function compilerEmits({ commands, configs }: Survey, otherwiseBuilt: boolean): boolean {
  const mayEmit = configs.some(
    (config) =>
      (configs.length === 1 || !isSolution(config)) &&
      !compilerOption(config, "noEmit") &&
      !compilerOption(config, "emitDeclarationOnly"),
  );
  const compiling = commands
    .map((words) => words.join(" "))
    .filter((line) => /(^| )(tsp?c|tsc-watch|validated-by build)( |$)/.test(line))
    .filter((line) => !/--(noEmit|emitDeclarationOnly)\b(?! false)/.test(line));
  // A tsconfig that a script names may emit where the main one does not.
  const namesAnother = compiling.some((line) => /tsconfig\.[\w.-]+\.json|--noEmit false/.test(line));
  return namesAnother || (mayEmit && (compiling.length > 0 || !otherwiseBuilt));
}

/** The route for the compiler itself. */
export function compilerAdvice(survey: Survey): Advice {
  const { typescript, hasTsPatch } = survey;
  const [major = 0, minor = 4] = typescript?.split(".").map(Number) ?? [];
  const build = 'Compile with "validated-by build" in place of tsc, which adds no checks.';
  const patched = (...lines: string[]): Advice => ({ lines, needsTransformer: true });
  if (!typescript) return patched('TypeScript is not installed. Install it, and compile with "validated-by build".');
  if (major < 5 || (major === 5 && minor < 4))
    return { unsupported: true, lines: ["validated-by needs TypeScript 5.4 or later. Upgrade it first."] };
  if (!loadsPlugins(survey)) return advice(build, "It needs no entry in the tsconfig.");
  // ts-patch does not declare that it needs TypeScript, so Plug'n'Play refuses it that.
  if (survey.isPnp) return patched(build);
  if (hasTsPatch) return patched('Compile with "tspc" in place of tsc, which adds no checks.');
  return patched(build, 'Or run "npm install --save-dev ts-patch@3", and compile with "tspc".');
}

export const UNKNOWN_COMPILER: Advice = {
  unsupported: true,
  lines: [
    "The tsconfig emits no JavaScript, and no known tool compiles or runs the sources.",
    "If Node runs them as they are: node --import validated-by/register FILE",
  ],
};
