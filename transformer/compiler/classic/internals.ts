// What is used of TypeScript 5.4 to 6 beyond its declarations. TypeScript 6 is the last of that line, so none can move.
import type ts from "typescript";

export type TypeScript = typeof ts & {
  NodeCheckFlags: { ContainsConstructorReference: number };
  Diagnostics: { Could_not_write_file_0_Colon_1: ts.DiagnosticMessage };
  createCompilerDiagnostic(message: ts.DiagnosticMessage, ...values: string[]): ts.Diagnostic;
  getEmitModuleKind(options: ts.CompilerOptions): ts.ModuleKind;
  getEmitScriptTarget(options: ts.CompilerOptions): ts.ScriptTarget;
  createDiagnosticReporter(system: ts.System, pretty: boolean): ts.DiagnosticReporter;
  getErrorSummaryText(count: number, files: unknown, newLine: string, host: ts.System): string;
  emitFilesAndReportErrorsAndGetExitStatus(
    program: ts.Program | ts.BuilderProgram,
    report: ts.DiagnosticReporter,
    write: (line: string) => void,
    summarise: ts.ReportEmitErrorSummary | undefined,
  ): ts.ExitStatus;
  createWatchStatusReporter(system: ts.System, pretty: boolean): ts.WatchStatusReporter;
  codefix: { registerCodeFix(fix: { errorCodes: number[]; getCodeActions(): [] }): void };
  createCacheableExportInfoMap(host: object): ExportIndex;
  isInComment(file: ts.SourceFile, position: number): ts.CommentRange | undefined;
};

/** What every module exports, as listed for the completions of one file. */
export interface ExportIndex {
  isUsableByFile(path: string): boolean;
  clear(): void;
  releaseSymbols(): void;
}

export type SourceFile = ts.SourceFile & {
  /** What an incremental build or a watcher compares to tell whether the file has changed. */
  version?: string;
  /** Its key in a program. */
  path?: ts.Path;
  scriptKind?: ts.ScriptKind;
  /** Set on the stand-in for a second copy of a package. */
  redirectInfo?: { unredirected: SourceFile };
};

/** `emitOnly` is 0 for JavaScript alone, and truthy for declarations alone. */
export type Emit = (
  file?: ts.SourceFile,
  write?: ts.WriteFileCallback,
  token?: ts.CancellationToken,
  emitOnly?: boolean | number,
  transformers?: ts.CustomTransformers,
  ...rest: unknown[]
) => ts.EmitResult;

export interface Program extends ts.Program {
  emit: Emit;
  /** ts-patch keeps the real `emit` here, once it has put its own in front. */
  originalEmit?: Emit;
  emitBuildInfo(write?: ts.WriteFileCallback, token?: ts.CancellationToken): ts.EmitResult;
  writeFile: ts.WriteFileCallback;
  redirectTargetsMap: unknown;
  structureIsReused: number;
  getFilesByNameMap(): Map<ts.Path, SourceFile | false | undefined>;
  getCommonSourceDirectory(): string;
  isSourceOfProjectReferenceRedirect(name: string): boolean;
  getResolvedModule(
    file: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  /** From 5.6, `nodes` limits the check to those. */
  getSemanticDiagnostics(
    file?: ts.SourceFile,
    token?: ts.CancellationToken,
    nodes?: ts.Node[],
  ): readonly ts.Diagnostic[];
  /** The part of a file's semantic diagnostics that an incremental build keeps between runs. */
  getBindAndCheckDiagnostics(file: ts.SourceFile, token?: ts.CancellationToken): readonly ts.Diagnostic[];
  /** The part that it asks for on every run. */
  getProgramDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
}

export type CompilerHost = ts.CompilerHost & { useSourceOfProjectReferenceRedirect?: (() => boolean) | undefined };

/** tsserver's host for one project. */
export type EditorHost = ts.LanguageServiceHost & {
  getPackageJsonAutoImportProvider?(): ts.Program | undefined;
  getGlobalTypingsCacheLocation?(): string | undefined;
};

/** The project's tsconfig, then those that it extends. */
export function configFilesOf(options: ts.CompilerOptions): string[] {
  const extended = (options.configFile as ts.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [];
  return typeof options.configFilePath === "string" ? [options.configFilePath, ...extended.toReversed()] : [];
}
