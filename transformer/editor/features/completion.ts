// Completion of the code in a tag.
import type ts from "typescript";
import { BUILT_INS } from "../../plan/resolve.js";
import { isPost } from "../../tags/search.js";
import type { Cursor } from "../drafts/cursor.js";
import { closersOf, endsInBrackets } from "../drafts/endings.js";
import { locateEdits } from "../locations.js";
import { fromProbe, spanOf } from "../view.js";
import type { Workspace } from "../workspace.js";
import type { Feature } from "./feature.js";
import { entryOf, withTagHelp, withTagNames } from "./tag-names.js";
import { type Typing, cursorIn, typingAt } from "./typing.js";
import { helpFor, withoutHelpers } from "./vocabulary.js";

/** What is in scope in a probe, and not in a tag. */
const OF_PROBES = /^(\$(probe|copy|needed|typed|validator|checked|contract|old\d+)|arguments)$/;
const CLOSED = { isGlobalCompletion: false, isMemberCompletion: false, isNewIdentifierLocation: false };

export const completion: Feature = (workspace) => {
  const { own } = workspace;
  return {
    getCompletionsAtPosition(fileName, position, options, format) {
      const cursor = cursorIn(workspace, fileName, position);
      if (cursor?.tag.name === "unvalidated" && /^\s*(\[[^\]]*\])?\s*\w*$/.test(cursor.tag.text))
        return { ...CLOSED, entries: ["entry", "exit"].map((name) => entryOf(name, "keyword")) };
      const typing = cursor && typingAt(workspace, fileName, cursor);
      if (!typing) {
        const theirs = own.getCompletionsAtPosition(fileName, position, options, format);
        return withTagNames(workspace, fileName, position, theirs);
      }

      const listing = endsInBrackets(cursor.tag.text);
      // In code, a backtick would open a template, where there is nothing to complete.
      const triggerCharacter = options?.triggerCharacter === "`" ? undefined : options?.triggerCharacter;
      const asked = { ...options, triggerCharacter, includeSymbol: listing };
      const info = workspace
        .show([typing.view])
        .service.getCompletionsAtPosition(fileName, typing.offset, asked, format);
      if (!info) return undefined;
      const found = info.entries.filter((entry) => !isOfProbes(entry, typing));
      const entries = listing ? listable(workspace, typing, found) : [...found, ...ownWords(cursor, info)];
      return {
        ...info,
        optionalReplacementSpan: spanOf(cursor.word),
        entries: entries.map((entry) => (entry.replacementSpan ? replacing(entry, typing, cursor) : entry)),
      };
    },
    getCompletionEntryDetails(fileName, position, name, ...rest) {
      const cursor = cursorIn(workspace, fileName, position);
      const typing = cursor && typingAt(workspace, fileName, cursor);
      if (!typing) return withTagHelp(own.getCompletionEntryDetails(fileName, position, name, ...rest));
      const probed = workspace.show([typing.view]);
      const details = probed.service.getCompletionEntryDetails(fileName, typing.offset, name, ...rest);
      const help = details ? undefined : helpFor(workspace, typing.view, name);
      const codeActions = details?.codeActions?.map((each) => ({
        ...each,
        changes: locateEdits(probed, each.changes),
      }));
      return details ? { ...details, codeActions } : help && { ...help, name };
    },
    getSignatureHelpItems(fileName, position, options) {
      const cursor = cursorIn(workspace, fileName, position);
      const typing =
        cursor &&
        closersOf(cursor.tag.text.replaceAll("`", " ")).includes(")") &&
        typingAt(workspace, fileName, cursor);
      if (!typing) return own.getSignatureHelpItems(fileName, position, options);
      const help = workspace.show([typing.view]).service.getSignatureHelpItems(fileName, typing.offset, options);
      const start = help && fromProbe(typing.view, { start: help.applicableSpan.start, length: 0 });
      if (!start?.inTag) return undefined;
      const items = help!.items.map((item) => ({
        ...item,
        prefixDisplayParts: withoutHelpers(item.prefixDisplayParts),
        suffixDisplayParts: withoutHelpers(item.suffixDisplayParts),
      }));
      return { ...help!, items, applicableSpan: spanOf({ start: start.start, end: position }) };
    },
  };
};

function isOfProbes({ name, source, kind }: ts.CompletionEntry, { view }: Typing): boolean {
  // In JavaScript, every word of the file is offered as a guess.
  return !source && (OF_PROBES.test(name) || (kind === "warning" && !view.file.text.includes(name)));
}

/** The built-in validators and the words of some tags, where a name in scope could stand and none hides them. */
function ownWords({ tag }: Cursor, { entries }: ts.CompletionInfo): ts.CompletionEntry[] {
  const names = new Set(entries.filter(({ source }) => !source).map(({ name }) => name));
  if (!names.has("undefined")) return [];
  if (tag.name === "revalidates") return names.has("result") ? [] : [entryOf("result", "keyword")];
  const words = isPost(tag.name) ? ["old", "unchanged", ...BUILT_INS] : BUILT_INS;
  return words.filter((name) => !names.has(name)).map((name) => entryOf(name, "function"));
}

/** Of the members of an instance, those that brackets can list. To them come the static ones and the constructor. */
function listable({ ts, show }: Workspace, { view }: Typing, entries: ts.CompletionEntry[]): ts.CompletionEntry[] {
  const checker = show([view]).service.getProgram()!.getTypeChecker();
  const isCalled = (symbol: ts.Symbol): boolean =>
    (symbol.flags & ts.SymbolFlags.SetAccessor) !== 0 || checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
  const members = entries.flatMap(({ symbol, ...entry }) =>
    symbol && isCalled(symbol) && !entry.insertText?.startsWith("[") ? entry : [],
  );
  const owner = view.analysis.plan.classes.find(({ listed }) => listed.some(({ name }) => /^\$+$/.test(name)));
  const statics =
    owner?.members.flatMap(({ key, kind, static: isStatic }) => (isStatic && kind !== "getter" && key) || []) ?? [];
  return [...members, ...statics.map((name) => entryOf(name, "method")), entryOf("constructor", "constructor")];
}

/** The text that an entry replaces ends with the word, since the probe has nothing of the tag after that. */
function replacing(entry: ts.CompletionEntry, { view }: Typing, { word }: Cursor): ts.CompletionEntry {
  const from = fromProbe(view, { start: entry.replacementSpan!.start, length: 0 });
  return { ...entry, replacementSpan: spanOf({ start: from?.inTag ? from.start : word.start, end: word.end }) };
}
