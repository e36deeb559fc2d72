import type { EditorHost } from "../compiler/classic/internals.js";

/** How tsserver sees the files: with unsaved text, and with the sources of referenced projects that are not built. */
export const FILE_SYSTEM = `fileExists readFile directoryExists getDirectories readDirectory realpath
  getCurrentDirectory getDefaultLibFileName useCaseSensitiveFileNames useSourceOfProjectReferenceRedirect
  getModuleResolutionCache`;

/** Some methods of tsserver's host, for a host of ours. Each version of TypeScript lacks a few. */
export function borrow(host: EditorHost, ...lists: string[]): EditorHost {
  const methods = host as unknown as Record<string, Function | undefined>;
  const names = lists.flatMap((list) => list.split(/\s+/));
  return Object.fromEntries(names.map((name) => [name, methods[name]?.bind(host)])) as unknown as EditorHost;
}
