// A name that only a tag uses is neither flagged nor removed.
import type ts from "typescript";
import type { SourceFile } from "../../compiler/classic/internals.js";
import { isUnused, stillUnused } from "../../compiler/probes/findings.js";
import { originalOffset, shiftedOffset } from "../../compiler/probes/offsets.js";
import { locateEdits } from "../locations.js";
import { type View, isIntact, rangeOf } from "../view.js";
import type { Workspace } from "../workspace.js";
import type { Feature } from "./feature.js";

const [NEVER_READ, NO_IMPORT_USED] = [6133, 6192];

export const unused: Feature = (workspace) => {
  const { ts, own } = workspace;
  return {
    getSuggestionDiagnostics(fileName) {
      const ask = (service: ts.LanguageService): ts.DiagnosticWithLocation[] =>
        service.getSuggestionDiagnostics(fileName);
      const file = workspace.tagged(fileName);
      return file ? withoutUsedByTags(workspace, file, ask) : ask(own);
    },
    organizeImports(request, ...rest) {
      const file = workspace.tagged(request.fileName);
      const view = workspace.view(file);
      if (view && isIntact(view)) {
        const probed = workspace.show([view]);
        return locateEdits(probed, probed.service.organizeImports(request, ...rest));
      }
      if (!file || (!view && workspace.project().analysed(file).parsed)) return own.organizeImports(request, ...rest);
      // Some of the file could not be read, so nothing is known to be unused.
      if (request.mode === ts.OrganizeImportsMode.RemoveUnused) return [];
      return own.organizeImports({ ...request, mode: ts.OrganizeImportsMode.SortAndCombine }, ...rest);
    },
    getCombinedCodeFix(scope, fixId, ...rest) {
      const file = String(fixId).startsWith("unusedIdentifier") ? workspace.tagged(scope.fileName) : undefined;
      const view = workspace.view(file);
      if (!view) return own.getCombinedCodeFix(scope, fixId, ...rest);
      if (!isIntact(view)) return { changes: [] };
      const probed = workspace.show([view]);
      const { changes, ...fix } = probed.service.getCombinedCodeFix(scope, fixId, ...rest);
      const kept = changes.map((edit) => ({
        ...edit,
        textChanges: edit.textChanges.filter(({ span }) => !removesUsedParameter(view, span)),
      }));
      return { ...fix, changes: locateEdits(probed, kept) };
    },
  };
};

/** What `ask` gives for the file, with its complaints of unused names as they are once the tags are code. */
export function withoutUsedByTags<Found extends ts.Diagnostic>(
  workspace: Workspace,
  file: SourceFile,
  ask: (service: ts.LanguageService) => Found[],
): Found[] {
  const own = ask(workspace.own);
  const view = own.some(({ code }) => isUnused(code)) ? workspace.view(file) : undefined;
  const doubted = view ? own.filter((each) => isUnused(each.code) && mayBeUsed(view, each)) : [];
  if (!view || doubted.length === 0) return own;
  const open = doubted.filter((each) => !isSurelyUsed(view, each));
  const left = open.length > 0 ? stillUnusedIn(view, open, ask(workspace.show([view]).service)) : [];
  return [...own.filter((each) => !doubted.includes(each)), ...left];
}

/** Whether tags name all that a complaint is about. Like the next test, it spares most files a second check. */
function isSurelyUsed({ file, draft, probed }: View, { code, start = 0, length = 0 }: ts.Diagnostic): boolean {
  const from = shiftedOffset(draft.insertions, start);
  const used = [...probed.usedByTags].filter((offset) => from <= offset && offset < from + length);
  if (code === NEVER_READ) return used.includes(from) || (used.length > 0 && file.text.startsWith("import", start));
  return code === NO_IMPORT_USED && used.length === file.text.slice(start, start + length).split(/,(?!\s*\})/).length;
}

/** Whether a word of the complaint's span is in the probes. */
function mayBeUsed({ file, probed }: View, { start = 0, length = 0 }: ts.Diagnostic): boolean {
  const words = file.text.slice(start, start + length).match(/[\p{ID_Continue}$]+/gu) ?? [];
  const probes = probed.insertions.map((range) => probed.text.slice(range.start, range.end)).join();
  return words.some((word) => probes.includes(word) || probed.mentions.some(({ name }) => name === word));
}

function stillUnusedIn<Found extends ts.Diagnostic>(view: View, own: Found[], probed: Found[]): Found[] {
  const { draft, file } = view;
  const drafted = own.map((each) => ({ ...each, start: shiftedOffset(draft.insertions, each.start!) }));
  return stillUnused(view.probed, drafted as (Found & ts.TextSpan)[], probed as (Found & ts.TextSpan)[]).map(
    (left) => ({ ...left, file, start: originalOffset(draft.insertions, left.start) }),
  );
}

/** The compiler takes a parameter for unused when only its copy in a probe is read. */
function removesUsedParameter({ probed }: View, span: ts.TextSpan): boolean {
  const { start, end } = rangeOf(span);
  return [...probed.usedByTags]
    .map((offset) => shiftedOffset(probed.insertions, offset))
    .some((offset) => start <= offset && offset < end);
}
