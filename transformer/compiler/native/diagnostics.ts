import fs from "node:fs";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { readText } from "../../files/text.js";
import { LINE_BREAK, createSource } from "../../source/source.js";
import { type Finding, isUnused } from "../probes/findings.js";
import { asFinding, printWarnings } from "../reporting.js";
import type { NativeDiagnostic } from "./api.js";
import { type NativeProject, checkerOf, findingOf } from "./project.js";

/**
 * All that the build should report, if the tags make that differ from what `tsc` would: they have errors, or they use
 * a name that it calls unused. `ofTags` holds the rewriter's own diagnostics.
 */
export function revisedDiagnostics(project: NativeProject, ofTags: Diagnostic[]): NativeDiagnostic[] | undefined {
  const { native, program, config, settings, tagged } = project;
  const { noCheck, noUnusedLocals, noUnusedParameters } = config.options;
  const checker = checkerOf(project, noCheck ? [] : tagged, { unused: Boolean(noUnusedLocals || noUnusedParameters) });
  const typed = settings.enabled ? tagged.flatMap(({ fileName }) => checker.diagnostics(fileName)) : [];
  const ours = [...settings.problems, ...ofTags, ...typed];
  printWarnings(ours);
  const errors = ours.filter(isError).map((error) => convert(error.file, asFinding(error)));

  const unused = new Map<string, NativeDiagnostic[]>();
  for (const { fileName } of noUnusedLocals || noUnusedParameters ? tagged : []) {
    const own = program.getSemanticDiagnostics(fileName).filter(({ code }) => isUnused(code));
    const findings = own.map((diagnostic) => findingOf(native, diagnostic));
    const left = own.length > 0 ? checker.unused(fileName, findings) : findings;
    if (JSON.stringify(left) !== JSON.stringify(findings))
      unused.set(
        fileName,
        left.map((finding) => convert(fileName, finding)),
      );
  }
  if (errors.length === 0 && unused.size === 0) return undefined;

  // Like `tsc`, stop at the first kind that has any.
  for (const stage of ["getSyntacticDiagnostics", "getProgramDiagnostics", "getGlobalDiagnostics"] as const)
    if (program[stage]().length > 0) return [...config.errors, ...program[stage](), ...errors];
  const semantic = program
    .getSemanticDiagnostics()
    .filter(({ fileName = "", code }) => !project.upstream.has(fileName) && !(unused.has(fileName) && isUnused(code)));
  return [...config.errors, ...semantic, ...[...unused.values()].flat(), ...errors];
}

function convert(fileName: string, { start, length, code, message }: Finding): NativeDiagnostic {
  const diagnostic = { pos: start, end: start + length, code, category: 1, text: message };
  if (!fs.existsSync(fileName)) return diagnostic;
  const text = readText(fileName);
  const source = createSource(text, fileName);
  const lines = text.split(LINE_BREAK);
  const [startPosition, endPosition] = [start, start + length].map((offset) => {
    const { line, column } = source.place({ start: offset, end: offset });
    return { line: line - 1, character: column - 1 };
  });
  const sourceLines = [...new Set([startPosition!.line, endPosition!.line])].map((line) => ({
    line,
    text: lines[line]!,
  }));
  return { ...diagnostic, fileName: fileName.replaceAll("\\", "/"), startPosition, endPosition, sourceLines };
}
