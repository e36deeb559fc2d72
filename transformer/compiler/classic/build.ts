import type ts from "typescript";
import { mayHaveTags } from "../../rewrite.js";
import { ourEntry } from "../settings.js";
import type { TypeScript } from "./internals.js";
import { serve } from "./serve.js";

type Builder = ts.EmitAndSemanticDiagnosticsBuilderProgram & { getProgramOrUndefined?(): ts.Program | undefined };

/** Does what `tsc` does, or `tsc -b` for a project with references. A watcher keeps the process alive by itself. */
export function buildWithClassic(ts: TypeScript, configFile: string, watch: boolean, colour: boolean): number {
  const { sys } = ts;
  const config = readConfig(ts, configFile, ts.createDiagnosticReporter(sys, colour));
  if (!config) return ts.ExitStatus.DiagnosticsPresent_OutputsSkipped;
  const pretty = Boolean(config.options.pretty ?? colour);
  const report = ts.createDiagnosticReporter(sys, pretty);
  const summarise: ts.ReportEmitErrorSummary | undefined = pretty
    ? (count, files) => sys.write(ts.getErrorSummaryText(count, files, sys.newLine, sys))
    : undefined;
  const reportStatus = ts.createWatchStatusReporter(sys, pretty);
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;

  const createBuilder: ts.CreateProgram<Builder> = (rootNames = [], options = {}, host, old, errors, references) => {
    const program = createProgram(ts, watch, {
      rootNames,
      options,
      host,
      oldProgram: old?.getProgramOrUndefined?.(),
      configFileParsingDiagnostics: errors,
      projectReferences: references,
    });
    return ts.createEmitAndSemanticDiagnosticsBuilderProgram(program, host!, old, errors);
  };

  if (config.projectReferences?.length) {
    const host = watch
      ? ts.createSolutionBuilderWithWatchHost(sys, createBuilder, report, undefined, reportStatus)
      : ts.createSolutionBuilderHost(sys, createBuilder, report, undefined, summarise);
    Object.assign(host, { jsDocParsingMode, getModifiedTime: outdatingTagged(ts, configFile) });
    const create = watch ? ts.createSolutionBuilderWithWatch : ts.createSolutionBuilder;
    const status = create(host as ts.SolutionBuilderWithWatchHost<Builder>, [configFile], {}).build();
    return watch ? 0 : status;
  }
  if (watch) {
    const host = ts.createWatchCompilerHost(configFile, undefined, sys, createBuilder, report, reportStatus);
    ts.createWatchProgram(Object.assign(host, { jsDocParsingMode }));
    return 0;
  }

  const { fileNames: rootNames, options } = config;
  const errors = ts.getConfigFileParsingDiagnostics(config);
  const incremental = options.incremental || options.composite;
  const host = incremental ? ts.createIncrementalCompilerHost(options) : ts.createCompilerHost(options);
  host.jsDocParsingMode = jsDocParsingMode;
  const program = incremental
    ? createBuilder(rootNames, options, host, ts.readBuilderProgram(options, host), errors)
    : createProgram(ts, watch, { rootNames, options, host, configFileParsingDiagnostics: errors });
  return ts.emitFilesAndReportErrorsAndGetExitStatus(
    program,
    report,
    (line) => sys.write(line + sys.newLine),
    summarise,
  );
}

function createProgram(ts: TypeScript, watch: boolean, request: ts.CreateProgramOptions): ts.Program {
  const program = ts.createProgram(request);
  serve(ts, program, request.host, ourEntry(request.options.plugins), { writes: !watch });
  return program;
}

export function readConfig(
  ts: TypeScript,
  configFile: string,
  report: ts.DiagnosticReporter,
): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: report };
  return ts.getParsedCommandLineOfConfigFile(configFile.replaceAll("\\", "/"), undefined, host);
}

/** A project and all that it refers to, by tsconfig. Those that cannot be read are reported and left out. */
export function readSolution(
  ts: TypeScript,
  configFile: string,
  report: ts.DiagnosticReporter,
  found = new Map<string, ts.ParsedCommandLine>(),
): Map<string, ts.ParsedCommandLine> {
  const config = found.has(configFile) ? undefined : readConfig(ts, configFile, report);
  if (config) found.set(config.options.configFilePath as string, config);
  for (const reference of config?.projectReferences ?? [])
    readSolution(ts, ts.resolveProjectReferencePath(reference), report, found);
  return found;
}

/** A `getModifiedTime` by which no project with tags is up to date at first: plain `tsc -b` may have built it last. */
function outdatingTagged(ts: TypeScript, configFile: string): (file: string) => Date | undefined {
  const projects = readSolution(ts, configFile, () => {});
  return (file) => {
    const tagged = projects.get(file)?.fileNames.some((name) => mayHaveTags(ts.sys.readFile(name) ?? ""));
    projects.delete(file);
    return tagged ? new Date(Date.now() + 60_000) : ts.sys.getModifiedTime?.(file);
  };
}
