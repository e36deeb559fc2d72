// What every feature works with: the editor's own service, the tags of its files, and the probed service.
import type ts from "typescript";
import { stopReporting } from "../compiler/classic/attach.js";
import type { CompilerHost, Program, SourceFile, TypeScript } from "../compiler/classic/internals.js";
import { type ClassicProject, isOwn, mayBeTagged, openProject } from "../compiler/classic/project.js";
import { ourEntry } from "../compiler/settings.js";
import { FILE_SYSTEM, borrow } from "./borrow.js";
import { type Draft, draftOf } from "./drafts/draft.js";
import { mendCode } from "./drafts/mend-code.js";
import { type Reading, mendTags, read } from "./drafts/mend-tags.js";
import { type Probed, type ProbedService, createProbedService } from "./probed-service.js";
import { type View, viewOf } from "./view.js";

export interface Workspace {
  ts: TypeScript;
  /** The service that the editor would use without us. */
  own: ts.LanguageService;
  project(): ClassicProject;
  /** The file, if it may hold tags and the project's options let them take effect. */
  tagged(fileName: string): SourceFile | undefined;
  /** The same, or a file with no tag that may lack one, since it may implement a tagged type. */
  diagnosed(fileName: string): SourceFile | undefined;
  /** All files that may hold tags, with those of the projects that this one refers to. */
  allTagged(): SourceFile[];
  /** Reads a draft of a file, past any syntax error. */
  read(file: SourceFile, draft: Draft): Reading;
  /** As much of a file's tags as can be read, errors and all. */
  view(file: SourceFile | undefined): View | undefined;
  show(views: View[]): Probed;
  /** Lets go of the probed service. The next question starts another. */
  release(): void;
}

export function createWorkspace(ts: TypeScript, own: ts.LanguageService, host: ts.LanguageServiceHost): Workspace {
  let opened: ClassicProject | undefined;
  let probed: ProbedService | undefined;
  // An edit gives a new source file, so none of these can be stale.
  const views = new WeakMap<SourceFile, View | undefined>();

  function project(): ClassicProject {
    const program = own.getProgram() as Program;
    if (opened?.program === program) return opened;
    stopReporting(program);
    const options = program.getCompilerOptions();
    return (opened = openProject(ts, program, compilerHost(options), ourEntry(options.plugins)));
  }

  function compilerHost(options: ts.CompilerOptions): CompilerHost {
    const borrowed = borrow(host, FILE_SYSTEM) as unknown as CompilerHost;
    return { ...ts.createCompilerHost(options), ...borrowed, jsDocParsingMode: host.jsDocParsingMode };
  }

  function readMended({ fileName }: SourceFile, draft: Draft): Reading {
    const reading = read(draft, fileName);
    return reading.analysis.parsed ? reading : read({ ...draft, text: mendCode(ts, draft.text, fileName) }, fileName);
  }

  const workspace: Workspace = {
    ts,
    own,
    project,
    tagged(fileName) {
      const file = own.getProgram()?.getSourceFile(fileName);
      return file && mayBeTagged(file) && project().tagged.has(file) ? file : undefined;
    },
    diagnosed(fileName) {
      const file = own.getProgram()?.getSourceFile(fileName);
      if (!file || mayBeTagged(file)) return workspace.tagged(fileName);
      if (file.isDeclarationFile || !/\bimplements\b/.test(file.text) || !isOwn(project(), file)) return undefined;
      return workspace.allTagged().some((other) => workspace.view(other)?.analysis.plan.types.length)
        ? file
        : undefined;
    },
    allTagged() {
      const { program, tagged } = project();
      const isUpstream = (file: SourceFile): boolean =>
        mayBeTagged(file) && program.isSourceOfProjectReferenceRedirect(file.fileName);
      return [...tagged, ...program.getSourceFiles().filter(isUpstream)];
    },
    read: readMended,
    view(file) {
      if (file && !views.has(file)) {
        const draft = draftOf(file.text);
        const analysis = project().analysed(file);
        const reading =
          analysis.diagnostics.length === 0 && analysis.parsed ? { draft, analysis } : readMended(file, draft);
        views.set(file, viewOf(file, mendTags(reading)));
      }
      return file && views.get(file);
    },
    show: (wanted) => (probed ??= createProbedService(ts, host)).show(project(), wanted),
    release() {
      opened = probed = undefined;
    },
  };
  return workspace;
}
