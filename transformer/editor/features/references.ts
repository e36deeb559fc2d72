// Find references, and the highlights of the name under the cursor.
import type ts from "typescript";
import type { Feature } from "./feature.js";
import { searchWithTags } from "./search.js";

export const references: Feature = (workspace) => {
  const { ts } = workspace;

  function findReferences(fileName: string, position: number): ts.ReferencedSymbol[] | undefined {
    const { answer, added } = searchWithTags<ts.ReferencedSymbol[] | undefined, ts.ReferencedSymbolEntry>(
      workspace,
      { fileName, position },
      {
        ask: (service, name, at) => service.findReferences(name, at),
        usesIn: (symbols) => symbols!.flatMap((symbol) => symbol.references),
        extras: () => ({ isWriteAccess: false }),
      },
    );
    if (!added[0]) return answer;
    // A name that a tag declares, such as the parameter of an arrow function, is unknown to tsserver.
    const kind = ts.ScriptElementKind.unknown;
    const definition = { ...added[0], kind, name: "", containerKind: kind, containerName: "", displayParts: [] };
    const [first = { definition, references: [] }, ...others] = answer ?? [];
    return [{ ...first, references: [...first.references, ...added] }, ...others];
  }

  return {
    findReferences,
    getDocumentHighlights(fileName, position, within) {
      const { answer, added } = searchWithTags<ts.DocumentHighlights[] | undefined, ts.HighlightSpan & ts.DocumentSpan>(
        workspace,
        { fileName, position },
        {
          ask: (service, name, at) => service.getDocumentHighlights(name, at, within),
          usesIn: (files) =>
            files!.flatMap((file) => file.highlightSpans.map((span) => ({ ...span, fileName: file.fileName }))),
          extras: () => ({ kind: ts.HighlightSpanKind.reference }),
          within,
        },
      );
      if (added.length === 0) return answer;
      return [...new Set([...(answer ?? []), ...added].map((each) => each.fileName))].map((name) => ({
        fileName: name,
        highlightSpans: [
          ...(answer?.find((file) => file.fileName === name)?.highlightSpans ?? []),
          ...added.filter((span) => span.fileName === name),
        ],
      }));
    },
  };
};
