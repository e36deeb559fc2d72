import path from "node:path";
import type ts from "typescript";
import { type RewriteOptions, type RewriteResult, mayHaveTags, rewrite } from "../../rewrite.js";
import { moduleFormat } from "../module-format.js";
import { type PluginEntry, type Settings, readSettings } from "../settings.js";
import { type CompilerHost, type Program, type SourceFile, type TypeScript, configFilesOf } from "./internals.js";

/** A program of TypeScript 5 or 6, with what is known of its tags. */
export interface Project {
  ts: TypeScript;
  program: Program;
  host: CompilerHost;
  settings: Settings;
  /** The files that may hold tags. */
  tagged: Set<SourceFile>;
  rewritten(file: SourceFile): RewriteResult;
}

/** Kept on a source file, which watchers and language services carry from one program to the next. */
const KEPT = Symbol("validated-by rewrite");
type Keeper = SourceFile & { [KEPT]?: { key: string; result: RewriteResult; globals: Map<string, boolean> } };

export function openProject(ts: TypeScript, program: Program, host: CompilerHost, entry?: PluginEntry): Project {
  const configFiles = configFilesOf(program.getCompilerOptions());
  const root = path.resolve(program.getCurrentDirectory(), path.dirname(configFiles[0] ?? "."));
  const settings = readSettings(entry, root, configFiles);
  const project: Project = { ts, program, host, settings, tagged: new Set(), rewritten };
  for (const file of program.getSourceFiles())
    if (!file.isDeclarationFile && mayHaveTags(file.text) && isOwn(project, file)) project.tagged.add(file);
  return project;

  function rewritten(file: Keeper): RewriteResult {
    const { isGlobal, ...options } = rewriteOptions(project, file);
    const key = JSON.stringify(options);
    const kept = file[KEPT];
    if (kept?.key === key && [...kept.globals].every(([name, known]) => isGlobal(name) === known)) return kept.result;
    const globals = new Map<string, boolean>();
    const result = rewrite(file.text, pathOf(project, file), {
      ...options,
      isGlobal: (name) => globals.set(name, isGlobal(name)).get(name)!,
    });
    file[KEPT] = { key, result, globals };
    return result;
  }
}

export function pathOf({ program }: Project, file: SourceFile): string {
  return path.resolve(program.getCurrentDirectory(), file.fileName);
}

/** Whether the project compiles this file, and its options let it be rewritten. */
export function isOwn(project: Project, file: SourceFile): boolean {
  return !project.program.isSourceFileFromExternalLibrary(file) && project.settings.accepts(pathOf(project, file));
}

export function rewriteOptions(
  project: Project,
  file: SourceFile,
): RewriteOptions & { isGlobal: (name: string) => boolean } {
  const { ts, program, settings } = project;
  const options: ts.CompilerOptions = program.getCompilerOptions();
  return {
    ...settings.options,
    root: settings.root,
    format: moduleFormat({
      fileName: pathOf(project, file),
      text: file.text,
      isModule: ts.isExternalModule(file),
      impliedNodeFormat: file.impliedNodeFormat,
      module: ts.getEmitModuleKind(options),
      outFile: Boolean(options.outFile),
    }),
    isGlobal: (name) =>
      program.getTypeChecker().resolveName(name, undefined, ts.SymbolFlags.Value, false) !== undefined,
  };
}
