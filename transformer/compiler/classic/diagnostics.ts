import path from "node:path";
import type ts from "typescript";
import { type Diagnostic, describe, format } from "../../diagnostics/diagnostic.js";
import type { Emit, SourceFile } from "./internals.js";
import type { Project } from "./project.js";

/** A diagnostic of the compiler has a number for a code: VB1001 becomes TS991001. */
const CODE_BASE = 990_000;

/**
 * Adds the tags' errors to the program's own. ts-patch's `addDiagnostic` would lose them under `--noEmit`, and would
 * not hold back the output under `noEmitOnError`. Gives `emit` with the errors that nobody has asked for by then.
 */
export function reportThrough(project: Project, emit: Emit): Emit {
  const { ts, program, settings, tagged } = project;
  const { getOptionsDiagnostics, getSemanticDiagnostics, getBindAndCheckDiagnostics } = program;
  const problems = settings.problems.map((problem) => convert(project, problem));
  const told = new Set<SourceFile>();

  function tagErrors(file: SourceFile): ts.Diagnostic[] {
    if (!settings.enabled) return [];
    const { diagnostics } = project.rewritten(file);
    // The compiler fails on a diagnostic of any category, so warnings go round it.
    for (const diagnostic of told.has(file) ? [] : diagnostics) if (diagnostic.severity === "warning") warn(diagnostic);
    told.add(file);
    return diagnostics.filter(({ severity }) => severity === "error").map((error) => convert(project, error, file));
  }

  const adjust = (file: SourceFile, own: readonly ts.Diagnostic[]): readonly ts.Diagnostic[] =>
    tagged.has(file) ? [...own, ...tagErrors(file)] : own;

  program.getOptionsDiagnostics = (token) => [...getOptionsDiagnostics(token), ...problems];
  program.getBindAndCheckDiagnostics = (file, token) => adjust(file, getBindAndCheckDiagnostics(file, token));
  program.getSemanticDiagnostics = (file, token, nodes) => {
    if (nodes) return getSemanticDiagnostics(file, token, nodes);
    // Test runners ask about one file at a time, and never about the options.
    if (file) return [...adjust(file, getSemanticDiagnostics(file, token)), ...(tagged.has(file) ? problems : [])];
    const all = program.getSourceFiles().flatMap((each) => adjust(each, getSemanticDiagnostics(each, token)));
    return ts.sortAndDeduplicateDiagnostics(all);
  };

  return (target, write, token, emitOnly, ...rest) => {
    const result = emit(target, write, token, emitOnly, ...rest);
    const untold = emitOnly ? [] : [...tagged].filter((file) => !told.has(file) && (!target || target === file));
    const errors = untold.flatMap(tagErrors);
    return errors.length > 0 ? { ...result, diagnostics: [...result.diagnostics, ...errors] } : result;
  };
}

export function warn(diagnostic: Diagnostic): void {
  process.stderr.write(`${format({ ...diagnostic, file: path.relative(".", diagnostic.file) })}\n`);
}

function convert({ ts, host }: Project, diagnostic: Diagnostic, source?: SourceFile): ts.Diagnostic {
  const config = source ? undefined : host.readFile(diagnostic.file);
  const file = source ?? (config === undefined ? undefined : ts.parseJsonText(diagnostic.file, config));
  return {
    category: ts.DiagnosticCategory.Error,
    code: CODE_BASE + Number(diagnostic.code.slice(2)),
    messageText: describe(diagnostic),
    file,
    start: file && diagnostic.start,
    length: file && diagnostic.length,
  };
}
