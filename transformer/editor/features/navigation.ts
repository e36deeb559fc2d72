// Hover, and the ways to a definition, from inside a tag.
import type ts from "typescript";
import { checksOf } from "../../compiler/probes/mentions.js";
import { originalRange } from "../../compiler/probes/offsets.js";
import { identify } from "../../tags/search.js";
import { locate } from "../locations.js";
import type { Probed } from "../probed-service.js";
import { type View, fromProbe, mentionAt, spanOf, tagToProbe, touches } from "../view.js";
import type { Feature } from "./feature.js";
import { TAGS, helpFor, ownWordAt, plainHelp } from "./vocabulary.js";

type Search<Found> = (service: ts.LanguageService, position: number) => readonly Found[] | undefined;

export const navigation: Feature = (workspace) => {
  const { own } = workspace;

  function inTag(fileName: string, position: number): (Probed & { view: View; offset: number }) | undefined {
    const view = workspace.view(workspace.tagged(fileName));
    const offset = view && tagToProbe(view, position);
    return view && offset !== undefined ? { ...workspace.show([view]), view, offset } : undefined;
  }

  function follow<Found extends ts.DocumentSpan>(fileName: string, position: number, search: Search<Found>) {
    const tag = inTag(fileName, position);
    if (!tag) return search(own, position);
    const found = (search(tag.service, tag.offset) ?? []).flatMap((each) => locate(tag, each)?.location ?? []);
    // In a probe, a parameter leads only to its copy.
    const mention = found.length === 0 ? mentionAt(tag.view, position) : undefined;
    return mention ? search(own, mention.declaration) : found;
  }

  return {
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const view = workspace.view(workspace.tagged(fileName));
      const word = view && ownWordAt(view, position);
      const help = word && helpFor(workspace, view, word.name);
      if (help) return { ...help, textSpan: spanOf(word) };
      const tag = inTag(fileName, position);
      if (!tag) return (view && tagNameInfo(view, position)) ?? own.getQuickInfoAtPosition(fileName, position, ...rest);

      const info = tag.service.getQuickInfoAtPosition(fileName, tag.offset, ...rest);
      const range = info && fromProbe(tag.view, info.textSpan);
      if (!range) return undefined;
      // The copy of a parameter has none of its documentation, and a link in a probed file leads to the wrong offset.
      const mention = mentionAt(tag.view, position);
      const declared = mention && own.getQuickInfoAtPosition(fileName, mention.declaration);
      const documentation = declared?.documentation ?? info.documentation?.map((part) => relink(tag, part));
      const tags = declared
        ? declared.tags
        : info.tags?.map((each) => ({ ...each, text: each.text?.map((part) => relink(tag, part)) }));
      return { ...info, documentation, tags, textSpan: spanOf(range) };
    },
    getDefinitionAtPosition: (fileName, position, ...rest) =>
      follow(fileName, position, (service, at) => service.getDefinitionAtPosition(fileName, at, ...rest)),
    getTypeDefinitionAtPosition: (fileName, position) =>
      follow(fileName, position, (service, at) => service.getTypeDefinitionAtPosition(fileName, at)),
    getImplementationAtPosition: (fileName, position) =>
      follow(fileName, position, (service, at) => service.getImplementationAtPosition(fileName, at)),
    getDefinitionAndBoundSpan(fileName, position) {
      const tag = inTag(fileName, position);
      if (!tag) return own.getDefinitionAndBoundSpan(fileName, position);
      const bound = tag.service.getDefinitionAndBoundSpan(fileName, tag.offset);
      const range = mentionAt(tag.view, position) ?? (bound && fromProbe(tag.view, bound.textSpan));
      const definitions = follow(fileName, position, (service, at) => service.getDefinitionAtPosition(fileName, at));
      return range && { definitions, textSpan: spanOf(range) };
    },
  };
};

function relink(probed: Probed, part: ts.SymbolDisplayPart | ts.JSDocLinkDisplayPart): typeof part {
  return "target" in part ? { ...part, target: locate(probed, part.target)?.location ?? part.target } : part;
}

function tagNameInfo({ analysis, draft, file }: View, position: number): ts.QuickInfo | undefined {
  const ranges = [...checksOf(analysis.plan).keys()].flatMap(({ tag }) => originalRange(draft.insertions, tag) ?? []);
  const range = ranges.find((each) => touches(each, position));
  const tag = range && identify(file.text.slice(range.start + 1, range.end), "");
  return tag && { ...plainHelp("keyword", ...TAGS[tag.name]), textSpan: spanOf(range) };
}
