// Renaming a name, and moving a file.
import type ts from "typescript";
import { locateEdits } from "../locations.js";
import { fromProbe, mentionAt, spanOf, tagToProbe } from "../view.js";
import type { Feature } from "./feature.js";
import { searchWithTags } from "./search.js";
import { ownWordAt } from "./vocabulary.js";

export const rename: Feature = (workspace) => {
  const { own } = workspace;
  return {
    getRenameInfo(fileName, position, preferences) {
      const view = workspace.view(workspace.tagged(fileName));
      const offset = view && tagToProbe(view, position);
      const word = view && ownWordAt(view, position);
      if (word) return { canRename: false, localizedErrorMessage: `"${word.name}" is part of the language of tags.` };
      const mention = view && mentionAt(view, position);
      if (mention) {
        const info = own.getRenameInfo(fileName, mention.declaration, preferences);
        return info.canRename ? { ...info, triggerSpan: spanOf(mention) } : info;
      }
      if (!view || offset === undefined) return own.getRenameInfo(fileName, position, preferences);
      const info = workspace.show([view]).service.getRenameInfo(fileName, offset, preferences);
      if (!info.canRename) return info;
      const range = fromProbe(view, info.triggerSpan);
      return range ? { ...info, triggerSpan: spanOf(range) } : own.getRenameInfo(fileName, position, preferences);
    },
    findRenameLocations(fileName, position, inStrings, inComments, preferences) {
      const { answer, added } = searchWithTags<readonly ts.RenameLocation[] | undefined, ts.RenameLocation>(
        workspace,
        { fileName, position },
        {
          ask: (service, name, at) =>
            service.findRenameLocations(name, at, inStrings, inComments, preferences as ts.UserPreferences),
          usesIn: (locations) => locations!,
          extras: ({ name, shorthand }) => (shorthand ? { prefixText: `${name}: ` } : {}),
        },
      );
      return added.length > 0 ? [...(answer ?? []), ...added] : answer;
    },
    getEditsForFileRename(...request) {
      const edits = own.getEditsForFileRename(...request);
      const views = workspace
        .allTagged()
        .flatMap((file) => (/\bimport\s*\(/.test(file.text) && workspace.view(file)) || [])
        .filter(({ probed }) => probed.imports.length > 0);
      if (views.length === 0) return edits;
      const probed = workspace.show(views);
      const inTags = locateEdits(probed, probed.service.getEditsForFileRename(...request), true);
      // tsserver keeps only the first entry for each file.
      const changesTo = (name: string): ts.TextChange[] =>
        [...edits, ...inTags].flatMap((edit) => (edit.fileName === name ? edit.textChanges : []));
      const merged = [...edits, ...inTags].map((edit) => ({ ...edit, textChanges: changesTo(edit.fileName) }));
      return [...new Map(merged.map((edit) => [edit.fileName, edit])).values()];
    },
  };
};
