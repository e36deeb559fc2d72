// What is used of `typescript/sync` and `typescript/fs` in TypeScript 7.1. This package is built with 6, which has neither.

export interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  category: number;
  text: string;
  startPosition?: { line: number; character: number };
  endPosition?: { line: number; character: number };
  sourceLines?: { line: number; text: string }[];
}

export interface NativeConfig {
  fileNames: string[];
  options: Record<string, unknown>;
  projectReferences?: { path: string }[];
  errors: NativeDiagnostic[];
}

export interface NativeProgram {
  getSourceFileNames(): readonly string[];
  getSourceFileMetadata(file: string): { isFromExternalLibrary: boolean; impliedNodeFormat: number } | undefined;
  getSourceFile(file: string): { externalModuleIndicator?: unknown } | undefined;
  getResolvedModule(
    file: string,
    specifier: string,
    mode: number,
  ): { resolvedFileName: string; isExternalLibraryImport?: boolean } | undefined;
  getSyntacticDiagnostics(): readonly NativeDiagnostic[];
  getProgramDiagnostics(): readonly NativeDiagnostic[];
  getGlobalDiagnostics(): readonly NativeDiagnostic[];
  getSemanticDiagnostics(files?: string | string[]): readonly NativeDiagnostic[];
  getJavaScriptEmit(files: string[]): { outputFiles: ReadonlyMap<string, { text: string; sourceFileName?: string }> };
  getProject(): { checker: { resolveName(name: string, meaning: number): unknown } };
}

export interface Api {
  parseConfigFile(file: string): NativeConfig;
  readConfigFile(file: string): { error?: NativeDiagnostic };
  getTsBuildInfoEmitOutputFilePath(options: object): string | undefined;
  createSnapshot(request: {
    fileSystem?: unknown;
    createPrograms: { rootFiles: string[]; compilerOptions: object; options: object }[];
  }): { operation: { createdPrograms: NativeProgram[] } };
  close(): void;
}

export interface Native {
  /** The script that starts the compiler. */
  tsc: string;
  API: new (options: { cwd: string }) => Api;
  SymbolFlags: { Value: number };
  createFileSystemLayer(files: [name: string, text: string][]): unknown;
  flattenDiagnosticMessage(diagnostic: NativeDiagnostic, newLine: string): string;
  sortAndDeduplicateDiagnostics(diagnostics: readonly NativeDiagnostic[]): readonly NativeDiagnostic[];
  formatDiagnostics(diagnostics: readonly NativeDiagnostic[], host: Api): string;
  formatDiagnosticsWithColorAndContext(diagnostics: readonly NativeDiagnostic[], host: Api): string;
}

/** The API is a child process, which must not outlive its use. */
export function withApi<Result>(native: Native, use: (api: Api) => Result): Result {
  const api = new native.API({ cwd: process.cwd() });
  try {
    return use(api);
  } finally {
    api.close();
  }
}
