import path from "node:path";
import type ts from "typescript";
import { type Analysis, analyse } from "../../pipeline/analyse.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Generated, generate, mayBeRefused } from "../../pipeline/generate.js";
import type { Build } from "../../options/mode.js";
import { type RewriteOptions, mayHaveTags } from "../../rewrite.js";
import { moduleFormat } from "../module-format.js";
import { type PluginEntry, type Settings, readSettings } from "../settings.js";
import { type CompilerHost, type Program, type SourceFile, type TypeScript, configFilesOf } from "./internals.js";

/** A program of TypeScript 5 or 6, with what is known of its tags. */
export interface ClassicProject {
  ts: TypeScript;
  program: Program;
  host: CompilerHost;
  settings: Settings;
  /** The files that may hold tags. */
  tagged: Set<SourceFile>;
  /** Those of them that no earlier program of a watcher or language service has had. */
  fresh: SourceFile[];
  analysed(file: SourceFile): Analysis;
  rewritten(file: SourceFile): Generated;
}

/** Kept on a source file, which watchers and language services carry from one program to the next. */
const KEPT = Symbol("validated-by rewrite");
type Keeper = SourceFile & { [KEPT]?: { key: string; result: Generated; globals: Map<string, boolean> } | null };

/** Likewise, so that each new program does not search every file again. */
const MAY_BE_TAGGED = Symbol("validated-by search");

export function mayBeTagged(file: SourceFile & { [MAY_BE_TAGGED]?: boolean }): boolean {
  return !file.isDeclarationFile && (file[MAY_BE_TAGGED] ??= mayHaveTags(file.text));
}

export function openProject(
  ts: TypeScript,
  program: Program,
  host: CompilerHost,
  entry?: PluginEntry,
  build?: Build,
): ClassicProject {
  const configFiles = configFilesOf(program.getCompilerOptions());
  const root = path.resolve(program.getCurrentDirectory(), path.dirname(configFiles[0] ?? "."));
  const settings = readSettings(entry, root, configFiles, build);
  const project: ClassicProject = { ts, program, host, settings, tagged: new Set(), fresh: [], analysed, rewritten };
  const analyses = new Map<SourceFile, { analysis: Analysis; globals: Map<string, boolean> }>();
  for (const file of program.getSourceFiles()) if (mayBeTagged(file) && isOwn(project, file)) project.tagged.add(file);
  project.fresh = [...project.tagged].filter((file) => !(KEPT in file));
  for (const file of project.fresh as Keeper[]) file[KEPT] = null;
  return project;

  function analysed(file: SourceFile): Analysis {
    if (!analyses.has(file)) {
      const globals = new Map<string, boolean>();
      const analysis = analyse(file.text, pathOf(project, file), {
        ...settings.options,
        isGlobal: (name) => globals.set(name, isGlobal(name)).get(name)!,
      });
      analyses.set(file, { analysis, globals });
    }
    return analyses.get(file)!.analysis;
  }

  function isGlobal(name: string): boolean {
    return program.getTypeChecker().resolveName(name, undefined, ts.SymbolFlags.Value, false) !== undefined;
  }

  function rewritten(file: Keeper): Generated {
    const options = rewriteOptions(project, file);
    const key = JSON.stringify(options);
    const kept = file[KEPT];
    if (kept?.key === key && [...kept.globals].every(([name, known]) => isGlobal(name) === known)) return kept.result;
    const result = generate(analysed(file), options);
    file[KEPT] = { key, result, globals: analyses.get(file)!.globals };
    return result;
  }
}

/**
 * Shares one costly thing, such as a program, among tagged files. It is first made for the fresh ones alone, so that
 * saving a file under a watcher does not cost as much as all the tagged files do.
 */
export function sharedAmong<Thing>(
  project: ClassicProject,
  create: (files: SourceFile[]) => Thing,
): (file: SourceFile) => Thing {
  let made: { files: Set<SourceFile>; thing: Thing } | undefined;
  return (file) => {
    if (!made?.files.has(file)) {
      const files = made ? project.tagged : new Set([...project.fresh, file]);
      made = { files, thing: create([...files]) };
    }
    return made.thing;
  };
}

/** The diagnostics of `project.rewritten(file)`, for a caller that has no use for the code. */
export function untypedDiagnostics(project: ClassicProject, file: SourceFile): Diagnostic[] {
  const analysis = project.analysed(file);
  return (mayBeRefused(analysis, rewriteOptions(project, file)) ? project.rewritten(file) : analysis).diagnostics;
}

export function pathOf({ program }: ClassicProject, file: SourceFile): string {
  return path.resolve(program.getCurrentDirectory(), file.fileName);
}

/** Whether the project compiles this file, and its options let it be rewritten. */
export function isOwn(project: ClassicProject, file: SourceFile): boolean {
  const { program, settings } = project;
  if (program.isSourceFileFromExternalLibrary(file) || program.isSourceOfProjectReferenceRedirect(file.fileName))
    return false;
  return settings.accepts(pathOf(project, file));
}

function rewriteOptions(project: ClassicProject, file: SourceFile): RewriteOptions {
  const { ts, program, settings } = project;
  const options: ts.CompilerOptions = program.getCompilerOptions();
  return {
    ...settings.options,
    root: settings.root,
    format: moduleFormat({
      fileName: pathOf(project, file),
      isModule: ts.isExternalModule(file),
      impliedNodeFormat: file.impliedNodeFormat,
      module: ts.getEmitModuleKind(options),
      outFile: Boolean(options.outFile),
    }),
  };
}
