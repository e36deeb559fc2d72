// A second language service, over the editor's program with probes in a few files. It shares all the other files.
import type ts from "typescript";
import type { Program, SourceFile, TypeScript } from "../compiler/classic/internals.js";
import type { ClassicProject } from "../compiler/classic/project.js";
import { helpersPath } from "../compiler/classic/type-check.js";
import { referencedConfigs, resolveAsIn } from "../compiler/classic/variant.js";
import { HELPERS } from "../compiler/probes/helpers.js";
import { createExportIndex } from "./export-index.js";
import type { View } from "./view.js";

export interface Probed {
  service: ts.LanguageService;
  /** The files that have probes in them, by name. */
  views: Map<string, View>;
}

export interface ProbedService {
  /** Brings the service up to date, with probes in at least these files. */
  show(project: ClassicProject, views: View[]): Probed;
}

/** A file that the editor's program does not have in this form. It is parsed when the service asks for it. */
interface Extra {
  text: string;
  version: string;
  parsed?: SourceFile;
}

/** What the editor's host can answer for us as it is. Those that TypeScript does not declare serve auto-imports. */
const BORROWED = `fileExists readFile directoryExists getDirectories readDirectory realpath getCurrentDirectory
  getDefaultLibFileName useCaseSensitiveFileNames getNewLine getScriptKind getCancellationToken getModuleResolutionCache
  useSourceOfProjectReferenceRedirect getSymlinkCache getModuleSpecifierCache getPackageJsonAutoImportProvider
  getPackageJsonsVisibleToFile getNearestAncestorDirectoryWithPackageJson getGlobalTypingsCacheLocation`.split(/\s+/);

export function createProbedService(ts: TypeScript, editorHost: ts.LanguageServiceHost): ProbedService {
  let project: ClassicProject;
  let views = new Map<string, View>();
  let [version, extraCount, isResolutionStale] = [0, 0, false];
  const withProbes = new WeakMap<SourceFile, Extra>();
  /** The probes' helpers, and the modules that only tags import. */
  const added = new Map<string, Extra | undefined>();
  const extraOf = (text: string): Extra => ({ text, version: `validated-by ${extraCount++}` });

  function find(name: string): Extra | undefined {
    const known: SourceFile | undefined = project.program.getSourceFile(name);
    if (known && views.has(known.fileName)) return withProbes.get(known);
    if (known) return { text: known.text, version: known.version!, parsed: known.redirectInfo?.unredirected ?? known };
    if (!added.has(name)) {
      const text = name === helpersPath(project) ? HELPERS : editorHost.readFile(name);
      added.set(name, text === undefined ? undefined : extraOf(text));
    }
    return added.get(name);
  }

  const acquire: ts.DocumentRegistry["acquireDocumentWithKey"] = (
    name,
    _path,
    _host,
    _key,
    text,
    stamp,
    kind,
    options,
  ) => (find(name)!.parsed ??= ts.createLanguageServiceSourceFile(name, text, options!, stamp, false, kind));
  const registry = {
    ...ts.createDocumentRegistry(),
    acquireDocumentWithKey: acquire,
    updateDocumentWithKey: acquire,
    releaseDocumentWithKey() {},
  };

  const exportIndex = createExportIndex(ts, editorHost, () => service.getProgram());
  const lender = editorHost as unknown as Record<string, Function | undefined>;
  const host: ts.LanguageServiceHost & Record<string, unknown> = {
    ...(Object.fromEntries(BORROWED.map((name) => [name, lender[name]?.bind(editorHost)])) as typeof editorHost & {}),
    jsDocParsingMode: editorHost.jsDocParsingMode,
    getProjectVersion: () => String(version),
    getCompilationSettings: () => project.program.getCompilerOptions(),
    getProjectReferences: () => project.program.getProjectReferences(),
    getParsedCommandLine: (name: string) => referencedConfigs(project.program.getResolvedProjectReferences()).get(name),
    getScriptFileNames: () => [...project.program.getRootFileNames(), helpersPath(project)],
    getScriptVersion: (name) => find(name)?.version ?? "",
    getScriptSnapshot: (name) => {
      const file = find(name);
      return file && ts.ScriptSnapshot.fromString(file.text);
    },
    hasInvalidatedResolutions: () => isResolutionStale,
    hasChangedAutomaticTypeDirectiveNames: () => isResolutionStale,
    resolveModuleNameLiterals: (...request) => resolveAsIn(project, host, ...request),
    getCachedExportInfoMap: exportIndex.current,
  };
  const service: ts.LanguageService = ts.createLanguageService(host, registry);

  return {
    show(next, wanted) {
      const isShown = ({ file, probed }: View): boolean => views.get(file.fileName)?.probed.text === probed.text;
      const previous: Program | undefined = project?.program;
      if (next.program !== previous || !wanted.every(isShown)) {
        views = new Map();
        version++;
      }
      // A program takes over its predecessor's table unless some import may now lead elsewhere.
      isResolutionStale ||= next.program.resolvedModules !== previous?.resolvedModules;
      if (isResolutionStale) added.clear();
      project = next;
      for (const view of wanted) {
        views.set(view.file.fileName, view);
        if (withProbes.get(view.file)?.text !== view.probed.text) withProbes.set(view.file, extraOf(view.probed.text));
      }
      service.getProgram();
      isResolutionStale = false;
      return { service, views };
    },
  };
}
