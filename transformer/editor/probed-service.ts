// A second language service, over the editor's program with probes in a few files.
import type ts from "typescript";
import type { Program, TypeScript } from "../compiler/classic/internals.js";
import type { ClassicProject } from "../compiler/classic/project.js";
import { FILE_SYSTEM, borrow } from "./borrow.js";
import { createExportIndex } from "./export-index.js";
import { createProbedProgram } from "./probed-program.js";
import type { View } from "./view.js";

export interface Probed {
  service: ts.LanguageService;
  /** The files that have probes in them, by name. */
  views: Map<string, View>;
}

export interface ProbedService {
  /** Brings the service up to date, with probes in these files and no others. */
  show(project: ClassicProject, views: View[]): Probed;
}

/** What auto-imports ask of a host. TypeScript declares few of them. */
const FOR_IMPORTS = `getCompilationSettings getNewLine getSymlinkCache getModuleSpecifierCache
  getGlobalTypingsCacheLocation getPackageJsonAutoImportProvider getPackageJsonsVisibleToFile
  getNearestAncestorDirectoryWithPackageJson`;

export function createProbedService(ts: TypeScript, editorHost: ts.LanguageServiceHost): ProbedService {
  const programWith = createProbedProgram();
  const exportIndex = createExportIndex(ts, editorHost, () => held);
  const host: ts.LanguageServiceHost & Record<string, unknown> = {
    ...borrow(editorHost, FILE_SYSTEM, FOR_IMPORTS, "getScriptKind", "getCancellationToken"),
    getProjectVersion: () => "constant",
    getScriptFileNames: () => [],
    getScriptVersion: (name) => held.getSourceFile(name)?.text ?? "",
    getScriptSnapshot(name) {
      const file = held.getSourceFile(name);
      return file && ts.ScriptSnapshot.fromString(file.text);
    },
    getCachedExportInfoMap: exportIndex.current,
  };
  const service = ts.createLanguageService(host);
  // A service cannot be given a program. So it makes an empty one, once, and that takes on the members of each of ours.
  const held = service.getProgram() as Program;

  return {
    show(project, views) {
      const texts = new Map(views.map(({ file, probed }) => [file.fileName, probed.text]));
      Object.assign(held, programWith(project, texts));
      // The service takes the files to be bound, which making the checker does.
      held.getTypeChecker();
      return { service, views: new Map(views.map((view) => [view.file.fileName, view])) };
    },
  };
}
