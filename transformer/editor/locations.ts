// The probed service's answers, at the places of the user's files.
import type ts from "typescript";
import { HELPERS_FILE } from "../compiler/probes/helpers.js";
import type { Probed } from "./probed-service.js";
import { fromProbe, spanOf } from "./view.js";

/** It is `undefined` for a place that only the probes have. */
export function locate<Location extends ts.DocumentSpan>(
  { views }: Probed,
  location: Location,
): { location: Location; inTag: boolean } | undefined {
  const view = views.get(location.fileName);
  if (!view) return location.fileName.endsWith(HELPERS_FILE) ? undefined : { location, inTag: false };
  const range = fromProbe(view, location.textSpan);
  const context = location.contextSpan && fromProbe(view, location.contextSpan);
  const moved = range && { ...location, textSpan: spanOf(range), contextSpan: context && spanOf(context) };
  return moved && { location: moved, inTag: range.inTag };
}

/** The edits, without those that only the probes have. With `tagsOnly`, also without those in code. */
export function locateEdits(
  probed: Probed,
  edits: readonly ts.FileTextChanges[],
  tagsOnly = false,
): ts.FileTextChanges[] {
  return edits.flatMap((edit) => {
    const changes = edit.textChanges.flatMap(({ span, newText }) => {
      const found = locate(probed, { fileName: edit.fileName, textSpan: span });
      return found && (found.inTag || !tagsOnly) ? { span: found.location.textSpan, newText } : [];
    });
    // A tag for several members is in several probes.
    const textChanges = [...new Map(changes.map((change) => [JSON.stringify(change), change])).values()];
    return textChanges.length > 0 ? { ...edit, textChanges } : [];
  });
}
