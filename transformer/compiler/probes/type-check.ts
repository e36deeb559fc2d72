import type { Analysis } from "../../analyse.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Finding, explain, onlyDeclared, strayImports, stillUnused } from "./findings.js";
import type { Range } from "../../source/tree.js";
import { type ProbeText, type Purpose, probeText } from "./probe-text.js";

/** What is asked of a compiler, about a program in which some files have probes in them. */
export interface ProbedProgram {
  /** With `within`, only what lies in those spans is wanted, and the rest need not be checked. */
  findings(fileName: string, within?: Range[]): Finding[];
  /** Whether the specifier leads to a source file that the user's own program does not compile. */
  isStray(fileName: string, specifier: string): boolean;
  /** The file that the specifier leads to, unless that is in a package. */
  resolve(fileName: string, specifier: string): string | undefined;
}

export interface TagChecker {
  diagnostics(fileName: string): Diagnostic[];
  /** The compiler's complaints about unused names, given that tags count as uses. */
  unused(fileName: string, own: Finding[]): Finding[];
}

/** What the types say of one file's tags. */
export function typeDiagnostics(text: ProbeText, fileName: string, program: ProbedProgram): Diagnostic[] {
  const strays = strayImports(text, (specifier) => program.isStray(fileName, specifier));
  const declared = onlyDeclared(text, (specifier) => program.resolve(fileName, specifier));
  return [...explain(text, program.findings(fileName, text.insertions)), ...strays, ...declared];
}

export function tagChecker(
  files: Analysis[],
  compile: (texts: Map<string, string>) => ProbedProgram,
  purpose: Purpose,
): TagChecker {
  const probed = new Map<string, ProbeText>();
  for (const file of files) {
    const text = probeText(file, purpose);
    if (text) probed.set(file.source.fileName, text);
  }
  let program: ProbedProgram | undefined;
  const compiled = (): ProbedProgram =>
    (program ??= compile(new Map([...probed].map(([name, { text }]) => [name, text]))));

  return {
    diagnostics(fileName) {
      const text = probed.get(fileName);
      return text ? typeDiagnostics(text, fileName, compiled()) : [];
    },
    unused(fileName, own) {
      const text = probed.get(fileName);
      return text ? stillUnused(text, own, compiled().findings(fileName)) : own;
    },
  };
}
