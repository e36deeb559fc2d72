// Quick fixes: what a diagnostic's help suggests, and an import for a name that is not in scope.
import type ts from "typescript";
import { asFinding } from "../../compiler/reporting.js";
import { catalogue } from "../../diagnostics/catalogue.js";
import { type Diagnostic, topOf } from "../../diagnostics/diagnostic.js";
import { locateEdits } from "../locations.js";
import { tagToProbe } from "../view.js";
import { tagDiagnostics } from "./diagnostics.js";
import type { Feature } from "./feature.js";

const CANNOT_FIND_NAME = 2304;
const CODES = Object.values(catalogue).map(
  ({ code, severity }) => asFinding({ ...topOf(""), code, severity, message: "", help: "" }).code,
);

export const fixes: Feature = (workspace) => {
  const { ts, own } = workspace;
  // Editors ask for fixes only for the codes on the server's one list.
  if (!ts.getSupportedCodeFixes().includes(String(CODES[0])))
    ts.codefix.registerCodeFix({ errorCodes: CODES, getCodeActions: () => [] });

  return {
    getCodeFixesAtPosition(fileName, start, end, codes, ...settings) {
      const theirs = own.getCodeFixesAtPosition(fileName, start, end, codes, ...settings);
      const file = codes.some((code) => CODES.includes(code)) ? workspace.diagnosed(fileName) : undefined;
      if (!file) return theirs;

      function imports({ code, start: at, length }: Diagnostic): ts.CodeFixAction[] {
        const view = code === catalogue.unknownName.code ? workspace.view(file) : undefined;
        const offset = view && tagToProbe(view, at);
        if (!view || offset === undefined) return [];
        const probed = workspace.show([view]);
        return probed.service
          .getCodeFixesAtPosition(fileName, offset, offset + length, [CANNOT_FIND_NAME], ...settings)
          .filter(({ fixName }) => fixName === "import")
          .map(({ fixName, description, changes }) => ({
            fixName,
            description,
            changes: locateEdits(probed, changes),
          }));
      }

      const asked = tagDiagnostics(workspace, file).filter(
        (each) => codes.includes(asFinding(each).code) && each.start <= end && start <= each.start + each.length,
      );
      return [...theirs, ...asked.flatMap((each) => [...suggestions(fileName, each), ...imports(each)])];
    },
  };
};

function suggestions(fileName: string, { fixes: suggested = [] }: Diagnostic): ts.CodeFixAction[] {
  return suggested.map(({ title, start, length, text }) => ({
    fixName: "validated-by",
    description: title,
    changes: [{ fileName, textChanges: [{ span: { start, length }, newText: text }] }],
  }));
}
