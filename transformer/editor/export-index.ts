// Completion offers what other modules export. Listing that takes longer than all the rest, so tsserver keeps the list
// while only one file is edited. The probed service needs a list of its own, since its symbols are not the editor's.
import type ts from "typescript";
import type { EditorHost, ExportIndex, TypeScript } from "../compiler/classic/internals.js";

export function createExportIndex(
  ts: TypeScript,
  host: EditorHost,
  getCurrentProgram: () => ts.Program | undefined,
): { current(): ExportIndex } {
  const getPackageJsonAutoImportProvider = (): ts.Program | undefined => host.getPackageJsonAutoImportProvider?.();
  const getGlobalTypingsCacheLocation = (): string | undefined => host.getGlobalTypingsCacheLocation?.();
  const index = ts.createCacheableExportInfoMap({
    getCurrentProgram,
    getPackageJsonAutoImportProvider,
    getGlobalTypingsCacheLocation,
  });
  let listed: readonly ts.SourceFile[] = [];
  return {
    current() {
      const files = [getCurrentProgram(), getPackageJsonAutoImportProvider()].flatMap(
        (program) => program?.getSourceFiles() ?? [],
      );
      const [changed, ...more] = files.filter((file, at) => file !== listed[at]) as { path?: string }[];
      const isValid = files.length === listed.length && more.length === 0;
      if (!isValid || (changed && !index.isUsableByFile(changed.path!))) index.clear();
      // The symbols in it belong to a checker that may be gone. It finds them again by name.
      index.releaseSymbols();
      listed = files;
      return index;
    },
  };
}
