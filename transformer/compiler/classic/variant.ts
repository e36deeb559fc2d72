import type ts from "typescript";
import type { CompilerHost, Program, SourceFile } from "./internals.js";
import type { ClassicProject } from "./project.js";

export interface Changes {
  /** New texts for files of the program. */
  texts: Map<SourceFile, string>;
  /** Files to add, by name. */
  added?: Record<string, string>;
  options?: ts.CompilerOptions;
  /** Whether to load the modules that only the new texts import. */
  followNewImports: boolean;
}

/** A second program in which a few files read differently. All the others are shared: none is parsed or bound again. */
export function createVariant(project: ClassicProject, changes: Changes): Program {
  return project.ts.createProgram(variantInput(project, changes)) as Program;
}

/** What the compiler makes such a program from. */
export function variantInput({ ts, program, host }: ClassicProject, changes: Changes): ts.CreateProgramOptions {
  const added = new Map(Object.entries(changes.added ?? {}));
  // With `plugins` left in, ts-patch would run every transformer a second time.
  const options = { ...program.getCompilerOptions(), plugins: [], traceResolution: false, ...changes.options };
  const references = referencedConfigs(program.getResolvedProjectReferences());
  // Without a cache, the nearest package.json is looked for again for each file.
  const cache = ts.createModuleResolutionCache(
    program.getCurrentDirectory(),
    (name) => host.getCanonicalFileName(name),
    options,
  );

  // Not a copy of the whole host: a watcher's would track these files, and a language service's is dead by now.
  const variantHost: CompilerHost = {
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getCanonicalFileName: (name) => host.getCanonicalFileName(name),
    useCaseSensitiveFileNames: () => host.useCaseSensitiveFileNames(),
    getDefaultLibFileName: (settings) => host.getDefaultLibFileName(settings),
    getDefaultLibLocation: host.getDefaultLibLocation?.bind(host),
    getNewLine: () => host.getNewLine(),
    fileExists: (name) => host.fileExists(name),
    readFile: (name) => host.readFile(name),
    directoryExists: host.directoryExists?.bind(host),
    getDirectories: host.getDirectories?.bind(host),
    realpath: host.realpath?.bind(host),
    useSourceOfProjectReferenceRedirect: host.useSourceOfProjectReferenceRedirect?.bind(host),
    jsDocParsingMode: host.jsDocParsingMode,
    getModuleResolutionCache: () => cache,
    getParsedCommandLine: (name) => references.get(name),
    writeFile() {},

    getSourceFile(name, parseOptions) {
      const known: SourceFile | undefined = program.getSourceFile(name);
      if (known && !changes.texts.has(known)) return unredirected(known);
      const text = known ? changes.texts.get(known) : (added.get(name) ?? host.readFile(name));
      return text === undefined ? undefined : ts.createSourceFile(name, text, parseOptions, false, known?.scriptKind);
    },

    resolveModuleNameLiterals: (...request) =>
      resolveAsIn({ ts, program }, changes.followNewImports ? variantHost : undefined, ...request),
  };

  return {
    rootNames: [...program.getRootFileNames(), ...added.keys()],
    options,
    projectReferences: program.getProjectReferences(),
    host: variantHost,
  };
}

/** The file as its host gave it. For a second copy of a package, a program holds a stand-in. */
export const unredirected = (file: SourceFile): SourceFile => file.redirectInfo?.unredirected ?? file;

type Resolve = NonNullable<ts.CompilerHost["resolveModuleNameLiterals"]>;

/** Resolves imports as `program` did. Those that it has not seen are resolved through `host`, if there is one. */
function resolveAsIn(
  { ts, program }: Pick<ClassicProject, "ts" | "program">,
  host: ts.ModuleResolutionHost | undefined,
  ...[literals, from, reference, options, file]: Parameters<Resolve>
): ReturnType<Resolve> {
  const settings = reference?.commandLine.options ?? options;
  return literals.map((literal) => {
    const mode = ts.getModeForUsageLocation(file, literal, settings);
    const known = program.getResolvedModule(file, literal.text, mode);
    if (known || !host) return known ?? { resolvedModule: undefined };
    return ts.resolveModuleName(literal.text, from, settings, host, undefined, reference, mode);
  });
}

function referencedConfigs(
  references: readonly (ts.ResolvedProjectReference | undefined)[] = [],
  found = new Map<string, ts.ParsedCommandLine>(),
): Map<string, ts.ParsedCommandLine> {
  for (const reference of references)
    if (reference && !found.has(reference.sourceFile.fileName))
      referencedConfigs(reference.references, found.set(reference.sourceFile.fileName, reference.commandLine));
  return found;
}
