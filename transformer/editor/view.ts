// A file with its tags written out as code, and the way between the two.
import type ts from "typescript";
import type { SourceFile } from "../compiler/classic/internals.js";
import type { Mention } from "../compiler/probes/mentions.js";
import { originalRange, shiftedOffset } from "../compiler/probes/offsets.js";
import { type ProbeText, probeText } from "../compiler/probes/probe-text.js";
import { createScopes } from "../source/scope.js";
import type { Range } from "../source/tree.js";
import { type Reading, strayWords } from "./drafts/mend-tags.js";

export interface View extends Reading {
  file: SourceFile;
  probed: ProbeText;
}

export const rangeOf = ({ start, length }: ts.TextSpan): Range => ({ start, end: start + length });
export const spanOf = ({ start, end }: Range): ts.TextSpan => ({ start, length: end - start });

/** A view of all of a file's code. It is `undefined` for a file with nothing to probe. */
export function viewOf(file: SourceFile, reading: Reading): View | undefined {
  const { parsed } = reading.analysis;
  const scopes = createScopes();
  const uses = strayWords(reading.analysis).flatMap(({ word }) => (scopes.resolve(word, parsed!.program) ? word : []));
  const probed = probeText(reading.analysis, { lineage: true, unused: true, uses });
  return probed && { ...reading, file, probed };
}

/** Where the probes have the code that stands at a position in a tag. It is `undefined` anywhere else. */
export function tagToProbe({ draft, probed }: View, position: number): number | undefined {
  const offset = shiftedOffset(draft.insertions, position);
  const touching = probed.stretches.filter(
    ({ start, end, meaning: { verbatim, place } }) => verbatim && start < end && touches(place, offset),
  );
  const stretch = touching.find(({ meaning }) => offset < meaning.place.end) ?? touching[0];
  return stretch && stretch.start + offset - stretch.meaning.place.start;
}

/** Where a position in the file's own code has moved to. */
export function codeToProbe({ draft, probed }: View, position: number): number {
  return shiftedOffset(probed.insertions, shiftedOffset(draft.insertions, position + 1)) - 1;
}

/** The place in the file of a span of the probed text. It is `undefined` for what only the probes have. */
export function fromProbe({ draft, probed }: View, span: ts.TextSpan): (Range & { inTag: boolean }) | undefined {
  const { start, end } = rangeOf(span);
  const stretch = probed.stretches.find((each) => each.meaning.verbatim && each.start <= start && end <= each.end);
  const shift = stretch ? stretch.meaning.place.start - stretch.start : 0;
  const drafted = stretch
    ? { start: start + shift, end: end + shift }
    : originalRange(probed.insertions, { start, end });
  const range = drafted && originalRange(draft.insertions, drafted);
  return range && { ...range, inTag: stretch !== undefined };
}

/** The variables that the tags name, at the offsets of the file. */
export function mentionsIn({ draft, probed }: View): Mention[] {
  return probed.mentions.flatMap((mention) => {
    const use = originalRange(draft.insertions, mention);
    const declared = originalRange(draft.insertions, { start: mention.declaration, end: mention.declaration + 1 });
    return use && declared ? { ...mention, ...use, declaration: declared.start } : [];
  });
}

export const mentionAt = (view: View, position: number): Mention | undefined =>
  mentionsIn(view).find((mention) => touches(mention, position));

/** A cursor just after a name is still on it. */
export const touches = ({ start, end }: Range, position: number): boolean => start <= position && position <= end;

/** Whether the view has the file's code in a range, none of it blanked to get past a syntax error. */
export function isIntact({ draft, file }: View, { start, end }: Range = { start: 0, end: file.text.length }): boolean {
  const { text, insertions } = draft;
  const kept = [...insertions, { start: text.length }].map((next, index) =>
    text.slice(insertions[index - 1]?.end ?? 0, next.start),
  );
  return kept.join("").slice(start, end) === file.text.slice(start, end);
}
