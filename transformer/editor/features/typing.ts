// Where the cursor is while a tag is being typed, as a place in a probe.
import type { SourceFile } from "../../compiler/classic/internals.js";
import { isOwn } from "../../compiler/classic/project.js";
import { probeText } from "../../compiler/probes/probe-text.js";
import { languageOf } from "../../source/parse.js";
import type { Range } from "../../source/tree.js";
import { type Cursor, cursorAt, draftsAt } from "../drafts/cursor.js";
import { overwrite } from "../drafts/draft.js";
import { type View, tagToProbe } from "../view.js";
import type { Workspace } from "../workspace.js";

/** The JSDoc comment around a position. */
export function docAround({ ts }: Workspace, file: SourceFile, position: number): Range | undefined {
  const comment = ts.isInComment(file, position);
  return comment && file.text.startsWith("/**", comment.pos) ? { start: comment.pos, end: comment.end } : undefined;
}

export function cursorIn(workspace: Workspace, fileName: string, position: number): Cursor | undefined {
  // A tag that has only just been started does not yet make its file a tagged one.
  const file = workspace.own.getProgram()?.getSourceFile(fileName);
  const comment = file && docAround(workspace, file, position);
  const cursor = comment && cursorAt(file.text, comment, position);
  return cursor && isOwn(workspace.project(), file!) ? cursor : undefined;
}

export interface Typing {
  view: View;
  /** The cursor, in the probed text. */
  offset: number;
}

/** It is `undefined` if the cursor is in prose, or the tag sits on nothing that can have it. */
export function typingAt(workspace: Workspace, fileName: string, cursor: Cursor): Typing | undefined {
  const file = workspace.project().program.getSourceFile(fileName)!;
  const typed = file.text.slice(cursor.word.start, cursor.position);
  for (const draft of draftsAt(file.text, cursor, languageOf(fileName))) {
    const reading = workspace.read(file, draft);
    const probed = probeText(reading.analysis, { typing: true });
    const view = probed && { ...reading, file, probed };
    const start = view && tagToProbe(view, cursor.word.start);
    if (!view || start === undefined) continue;
    const text = overwrite(view.probed.text, start, `${typed} `);
    return { view: { ...view, probed: { ...view.probed, text } }, offset: start + typed.length };
  }
  return undefined;
}
