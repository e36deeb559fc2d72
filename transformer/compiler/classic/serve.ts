import type ts from "typescript";
import type { Build } from "../../options/mode.js";
import { announceChecks, warnOfIdleIncludes } from "../announce.js";
import type { PluginEntry } from "../settings.js";
import { attach } from "./attach.js";
import type { TypeScript } from "./internals.js";
import { pathOf } from "./project.js";

/** Attaches to one program of a build, and tells the user what they should know of that build. */
export function serve(
  ts: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: PluginEntry | undefined,
  build: Build,
): void {
  const project = attach(ts, program, host, entry, build);
  if (!project?.settings.enabled) return;
  const { settings, tagged } = project;
  const { noEmit, emitDeclarationOnly, noEmitOnError } = program.getCompilerOptions();
  // A tool that keeps no output may give the compiler only some of the project's files.
  const files = build.writes ? program.getSourceFiles().map((file) => pathOf(project, file)) : undefined;
  warnOfIdleIncludes(settings, files);
  if (noEmit || emitDeclarationOnly) return;

  const announce = (): void => {
    if ([...tagged].some((file) => project.rewritten(file).map)) announceChecks(settings);
  };
  // An incremental build may emit nothing, and still leave checks on the disk. So wait for an emit only if it can fail.
  if (!noEmitOnError) return announce();
  const { emit } = project.program;
  project.program.emit = (...args) => {
    const result = emit(...args);
    if (!result.emitSkipped) announce();
    return result;
  };
}
