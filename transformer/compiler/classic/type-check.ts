import path from "node:path";
import type ts from "typescript";
import type { Finding } from "../probes/findings.js";
import { HELPERS, HELPERS_FILE } from "../probes/helpers.js";
import type { Range } from "../../source/tree.js";
import type { Purpose } from "../probes/probe-text.js";
import { type ProbedProgram, type TagChecker, tagChecker } from "../probes/type-check.js";
import type { Program, SourceFile, TypeScript } from "./internals.js";
import type { ClassicProject } from "./project.js";
import { type Changes, createVariant } from "./variant.js";

export function checkerOf(project: ClassicProject, files: Iterable<SourceFile>, purpose: Purpose): TagChecker {
  return tagChecker([...files].map(project.analysed), (texts) => compile(project, texts), purpose);
}

export function findingOf(ts: TypeScript, { start = 0, length = 0, code, messageText }: ts.Diagnostic): Finding {
  return { start, length, code, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
}

function compile(project: ClassicProject, texts: Map<string, string>): ProbedProgram {
  return asProbed(project, createVariant(project, probedChanges(project, texts)));
}

/** How the program with probes differs from the project's. `texts` are by file name. */
export function probedChanges(project: ClassicProject, texts: Map<string, string>): Changes {
  return {
    texts: new Map([...texts].map(([name, text]) => [project.program.getSourceFile(name)!, text])),
    added: { [helpersPath(project)]: HELPERS },
    followNewImports: true,
  };
}

export const helpersPath = ({ settings }: ClassicProject): string =>
  path.join(settings.root, HELPERS_FILE).replaceAll("\\", "/");

/** `variant` is the project's program with probes in it. */
export function asProbed({ ts, program }: ClassicProject, variant: Program): ProbedProgram {
  const modulesFor = (fileName: string, specifier: string): ts.ResolvedModuleFull[] =>
    ([undefined, ts.ModuleKind.CommonJS, ts.ModuleKind.ESNext] as const)
      .flatMap(
        (mode) => variant.getResolvedModule(variant.getSourceFile(fileName)!, specifier, mode)?.resolvedModule ?? [],
      )
      .filter(({ isExternalLibraryImport }) => !isExternalLibraryImport);
  return {
    resolve: (fileName, specifier) => modulesFor(fileName, specifier)[0]?.resolvedFileName,
    findings(fileName, within) {
      const file = variant.getSourceFile(fileName)!;
      const nodes = within?.flatMap((span) => nodesIn(file, span));
      const diagnostics = variant.getSemanticDiagnostics(file, undefined, nodes);
      return diagnostics.filter((each) => each.file === file).map((each) => findingOf(ts, each));
    },
    isStray(fileName, specifier) {
      return modulesFor(fileName, specifier).some(({ resolvedFileName }) => {
        const target = variant.getSourceFile(resolvedFileName);
        if (!target || target.isDeclarationFile || variant.isSourceOfProjectReferenceRedirect(target.fileName))
          return false;
        return !program.getSourceFile(target.fileName);
      });
    },
  };
}

/** The outermost nodes that end inside `span`, which are the statements and members that were inserted there. */
function nodesIn(parent: ts.Node, span: Range, found: ts.Node[] = []): ts.Node[] {
  parent.forEachChild((node) => {
    if (node.end <= span.start || node.pos >= span.end) return;
    if (node.end <= span.end) found.push(node);
    else nodesIn(node, span, found);
  });
  return found;
}
