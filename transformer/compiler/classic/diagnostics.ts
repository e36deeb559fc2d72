import type ts from "typescript";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { type Finding, isUnused } from "../probes/findings.js";
import { asFinding, printWarnings } from "../reporting.js";
import type { Emit, SourceFile } from "./internals.js";
import { isPlainlyTyped } from "./plainly-typed.js";
import { type ClassicProject, pathOf, sharedAmong } from "./project.js";
import { checkerOf, findingOf } from "./type-check.js";

/**
 * Adds the tags' errors to the program's own. ts-patch's `addDiagnostic` would lose them under `--noEmit`, and would
 * not hold back the output under `noEmitOnError`. Gives `emit` with the errors that nobody has asked for by then.
 */
export function reportThrough(project: ClassicProject, emit: Emit): Emit {
  const { ts, program, settings, tagged } = project;
  const { getOptionsDiagnostics, getSemanticDiagnostics, getBindAndCheckDiagnostics, getProgramDiagnostics } = program;
  const problems = settings.problems.map((problem) => inConfig(project, problem));
  const told = new Set<SourceFile>();
  const typeErrors = new Map<SourceFile, ts.Diagnostic[]>();
  const { noCheck, noUnusedLocals, noUnusedParameters } = program.getCompilerOptions();
  const purpose = { unused: noUnusedLocals || noUnusedParameters };
  const checkerFor = sharedAmong(project, (files) => checkerOf(project, files, purpose));

  const convert = (file: SourceFile, found: Diagnostic[]): ts.Diagnostic[] =>
    found.filter(isError).map((error) => diagnosticOf(project, asFinding(error), file));

  function readingErrors(file: SourceFile): ts.Diagnostic[] {
    const { diagnostics } = project.rewritten(file);
    if (!told.has(file)) printWarnings(diagnostics);
    told.add(file);
    return convert(file, diagnostics);
  }

  function tagErrors(file: SourceFile): ts.Diagnostic[] {
    if (!settings.enabled || !tagged.has(file)) return [];
    if (!typeErrors.has(file) && !noCheck) {
      const found = isPlainlyTyped(project, file) ? [] : checkerFor(file).diagnostics(pathOf(project, file));
      printWarnings(found);
      typeErrors.set(file, convert(file, found));
    }
    return [...readingErrors(file), ...(typeErrors.get(file) ?? [])];
  }

  function pardon(file: SourceFile, own: readonly ts.Diagnostic[]): readonly ts.Diagnostic[] {
    const unused = tagged.has(file) ? own.filter(({ code }) => isUnused(code)) : [];
    if (unused.length === 0) return own;
    const findings = unused.map((diagnostic) => findingOf(ts, diagnostic));
    const left = checkerFor(file).unused(pathOf(project, file), findings);
    return [
      ...own.filter(({ code }) => !isUnused(code)),
      ...left.map((finding) => unused[findings.indexOf(finding)] ?? diagnosticOf(project, finding, file)),
    ];
  }

  const revise = (file: SourceFile, own: readonly ts.Diagnostic[]): ts.Diagnostic[] => [
    ...pardon(file, own),
    ...tagErrors(file),
  ];

  program.getOptionsDiagnostics = (token) => [...getOptionsDiagnostics(token), ...problems];
  program.getSemanticDiagnostics = (file, token, nodes) => {
    if (nodes) return getSemanticDiagnostics(file, token, nodes);
    // Test runners ask about one file at a time, and never about the options.
    if (file) return [...revise(file, getSemanticDiagnostics(file, token)), ...(tagged.has(file) ? problems : [])];
    // The user's files go first: V8 specialises the checker's code to its instance only until there is a second.
    const own = new Map(program.getSourceFiles().map((each) => [each, getSemanticDiagnostics(each, token)]));
    return ts.sortAndDeduplicateDiagnostics([...own].flatMap(([each, found]) => revise(each, found)));
  };
  // An incremental build keeps the first kind until a file's imports change, and it does not know of those in tags.
  program.getBindAndCheckDiagnostics = (file, token) => [
    ...pardon(file, getBindAndCheckDiagnostics(file, token)),
    ...(mayImportInTag(file) ? [] : tagErrors(file)),
  ];
  program.getProgramDiagnostics = (file) => [
    ...getProgramDiagnostics(file),
    ...(mayImportInTag(file) ? tagErrors(file) : []),
  ];

  function mayImportInTag(file: SourceFile): boolean {
    return tagged.has(file) && /\bimport\s*\(/.test(file.text);
  }

  return (target, write, token, emitOnly, ...rest) => {
    const result = emit(target, write, token, emitOnly, ...rest);
    if (emitOnly || !settings.enabled) return result;
    const untold = (target ? [target] : [...tagged]).filter((file) => tagged.has(file) && !told.has(file));
    const errors = untold.flatMap(readingErrors);
    return errors.length > 0 ? { ...result, diagnostics: [...result.diagnostics, ...errors] } : result;
  };
}

export function inConfig(project: ClassicProject, problem: Diagnostic): ts.Diagnostic {
  const text = project.host.readFile(problem.file);
  const file = text === undefined ? undefined : project.ts.parseJsonText(problem.file, text);
  return diagnosticOf(project, asFinding(problem), file);
}

export function diagnosticOf({ ts }: ClassicProject, finding: Finding, file: SourceFile | undefined): ts.Diagnostic {
  const { start, length, code, message: messageText } = finding;
  return {
    category: ts.DiagnosticCategory.Error,
    code,
    messageText,
    file,
    start: file && start,
    length: file && length,
  };
}
