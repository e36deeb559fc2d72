// The errors and warnings of `validated-by check`, from the same code.
import type ts from "typescript";
import { diagnosticOf, inConfig } from "../../compiler/classic/diagnostics.js";
import type { Program, SourceFile } from "../../compiler/classic/internals.js";
import { isPlainlyTyped, plainChecks } from "../../compiler/classic/plainly-typed.js";
import { untypedDiagnostics } from "../../compiler/classic/project.js";
import { asProbed } from "../../compiler/classic/type-check.js";
import { probeText } from "../../compiler/probes/probe-text.js";
import { typeDiagnostics } from "../../compiler/probes/type-check.js";
import { asFinding } from "../../compiler/reporting.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { draftOf } from "../drafts/draft.js";
import type { Workspace } from "../workspace.js";
import type { Feature } from "./feature.js";
import { withoutUsedByTags } from "./unused.js";

export const diagnostics: Feature = (workspace) => {
  const { ts, own } = workspace;
  const convert = (file: SourceFile, found: Diagnostic): ts.Diagnostic => ({
    ...diagnosticOf(workspace.project(), asFinding(found), file),
    category: isError(found) ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    source: "validated-by",
  });
  return {
    getSemanticDiagnostics(fileName) {
      const file = workspace.diagnosed(fileName);
      if (!file) return own.getSemanticDiagnostics(fileName);
      const ofTags = tagDiagnostics(workspace, file).map((found) => convert(file, found));
      return [...withoutUsedByTags(workspace, file, (service) => service.getSemanticDiagnostics(fileName)), ...ofTags];
    },
    getCompilerOptionsDiagnostics() {
      const project = workspace.project();
      const problems = project.settings.problems.filter(isError).map((problem) => inConfig(project, problem));
      return [...own.getCompilerOptionsDiagnostics(), ...problems];
    },
  };
};

export function tagDiagnostics(workspace: Workspace, file: SourceFile): Diagnostic[] {
  const project = workspace.project();
  const analysis = project.analysed(file);
  // The editor shows the syntax error already, and needs no second one to say that the tags cannot be read.
  if (!analysis.parsed && project.program.getSyntacticDiagnostics(file).length > 0) return [];
  const untyped = untypedDiagnostics(project, file);
  const probed = probeText(analysis, { lineage: true, vouchedFor: plainChecks(project, file) });
  if (!probed || (!probed.needsLineage && isPlainlyTyped(project, file))) return untyped;

  const others = probed.needsLineage ? workspace.allTagged().filter((other) => other !== file) : [];
  const { service } = workspace.show([
    { file, analysis, probed, draft: draftOf(file.text) },
    ...others.flatMap((other) => workspace.view(other) ?? []),
  ]);
  return [...untyped, ...typeDiagnostics(probed, file.fileName, asProbed(project, service.getProgram() as Program))];
}
