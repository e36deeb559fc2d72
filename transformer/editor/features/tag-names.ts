// Completion of the names of tags. It works in any file, since a file has no tag until its first is written.
import type ts from "typescript";
import type { Workspace } from "../workspace.js";
import { docAround } from "./typing.js";
import { TAGS, plainHelp } from "./vocabulary.js";

/** The rank that tsserver gives to the names in the nearest scope, and to JSDoc's tags. */
const NEAREST = "11";

export function entryOf(name: string, kind: string): ts.CompletionEntry {
  return { name, kind: kind as ts.ScriptElementKind, kindModifiers: "", sortText: NEAREST };
}

/** Adds our tags wherever tsserver offers JSDoc's, in the same form: with the `@` or without. */
export function withTagNames<Info extends ts.CompletionInfo | undefined>(
  workspace: Workspace,
  fileName: string,
  position: number,
  info: Info,
): Info {
  const file = info && workspace.own.getProgram()?.getSourceFile(fileName);
  if (!file || !docAround(workspace, file, position)) return info;
  const sample = info.entries.find(({ name, kind }) => kind === "keyword" && /^@?returns$/.test(name));
  if (!sample) return info;
  const entries = Object.keys(TAGS).map((name) => entryOf(sample.name.replace("returns", name), "keyword"));
  return { ...info, entries: [...info.entries, ...entries] };
}

/** tsserver's details for a tag are only its name. */
export function withTagHelp(details: ts.CompletionEntryDetails | undefined): ts.CompletionEntryDetails | undefined {
  const [, help] = Object.entries(TAGS).find(([name]) => name === details?.name.replace(/^@/, "")) ?? [];
  return details && help && !details.documentation?.length && /^(keyword)?$/.test(details.kind)
    ? { ...details, ...plainHelp("keyword", ...help) }
    : details;
}
