import type ts from "typescript";
import type { Build } from "../../options/mode.js";
import type { PluginEntry } from "../settings.js";
import { reportThrough } from "./diagnostics.js";
import { emitWithChecks } from "./emit.js";
import type { Program, TypeScript } from "./internals.js";
import { type ClassicProject, openProject } from "./project.js";
import { guardAgainstStaleOutput } from "./stale-output.js";

/**
 * Holds the methods that give a program's diagnostics, as the compiler made them. It is shared between the ESM and
 * CommonJS copies of this module: `validated-by build` may meet both.
 */
const ATTACHED = Symbol.for("validated-by.attached");

/**
 * Makes a program of TypeScript 5 or 6 report the tags' errors and, in a checked build, emit the checks.
 * It gives `undefined` for a program that does so already.
 */
export function attach(
  ts: TypeScript,
  target: ts.Program,
  host?: ts.CompilerHost,
  entry?: PluginEntry,
  build?: Build,
): ClassicProject | undefined {
  if (ATTACHED in target) return undefined;
  const program = target as Program;
  const { getOptionsDiagnostics, getSemanticDiagnostics, getBindAndCheckDiagnostics, getProgramDiagnostics } = program;
  const original = { getOptionsDiagnostics, getSemanticDiagnostics, getBindAndCheckDiagnostics, getProgramDiagnostics };
  Object.assign(program, { [ATTACHED]: original });
  const project = openProject(ts, program, host ?? ts.createCompilerHost(program.getCompilerOptions()), entry, build);
  guardAgainstStaleOutput(project);
  if (project.tagged.size === 0 && project.settings.problems.length === 0) return project;

  // Behind ts-patch's own `emit`, where the other plugins' transformers arrive.
  const slot = program.originalEmit ? "originalEmit" : "emit";
  const emit = program[slot]!;
  program[slot] = reportThrough(project, project.settings.enabled ? emitWithChecks(project, emit) : emit);
  return project;
}

/** Leaves the tags' errors to the caller. After `ts-patch install`, even tsserver's programs come attached. */
export function stopReporting(program: Program & { [ATTACHED]?: Partial<Program> }): void {
  Object.assign(program, program[ATTACHED]);
}
