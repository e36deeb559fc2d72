// Hover, and the ways to a definition, from inside a tag.
import type ts from "typescript";
import { type Mention, checksOf } from "../../compiler/probes/mentions.js";
import { originalRange } from "../../compiler/probes/offsets.js";
import { identify } from "../../tags/search.js";
import { locate } from "../locations.js";
import type { Probed } from "../probed-service.js";
import { type View, fromProbe, mentionAt, spanOf, tagToProbe, touches } from "../view.js";
import type { Feature } from "./feature.js";
import { TAGS, helpFor, ownWordAt, plainHelp } from "./vocabulary.js";

interface Spot extends Probed {
  view: View;
  offset: number | undefined;
  mention: Mention | undefined;
}

type Search<Found> = (service: ts.LanguageService, position: number) => readonly Found[] | undefined;

export const navigation: Feature = (workspace) => {
  const { own } = workspace;

  /** What stands at a position in a tag: code that the probes have, a variable that the plan resolved, or both. */
  function inTag(fileName: string, position: number): Spot | undefined {
    const view = workspace.view(workspace.tagged(fileName));
    const [offset, mention] = [view && tagToProbe(view, position), view && mentionAt(view, position)];
    return view && (mention || offset !== undefined) ? { ...workspace.show([view]), view, offset, mention } : undefined;
  }

  function follow<Found extends ts.DocumentSpan>(fileName: string, position: number, search: Search<Found>) {
    const spot = inTag(fileName, position);
    if (!spot) return search(own, position);
    const probed = (spot.offset !== undefined && search(spot.service, spot.offset)) || [];
    const found = probed.flatMap((each) => locate(spot, each)?.location ?? []);
    // In a probe, a parameter leads only to its copy.
    return found.length === 0 && spot.mention ? search(own, spot.mention.declaration) : found;
  }

  return {
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const view = workspace.view(workspace.tagged(fileName));
      const word = view && ownWordAt(view, position);
      const help = word && helpFor(workspace, view, word.name);
      if (help) return { ...help, textSpan: spanOf(word) };
      const spot = inTag(fileName, position);
      if (!spot)
        return (view && tagNameInfo(view, position)) ?? own.getQuickInfoAtPosition(fileName, position, ...rest);

      const { service, offset, mention } = spot;
      const info = offset === undefined ? undefined : service.getQuickInfoAtPosition(fileName, offset, ...rest);
      const range = info && fromProbe(spot.view, info.textSpan);
      // The probe knows the narrowed type of a variable, but only the declaration has a parameter's documentation.
      const declared = mention && own.getQuickInfoAtPosition(fileName, mention.declaration, ...rest);
      if (declared)
        return { ...declared, ...(range && { displayParts: info.displayParts }), textSpan: spanOf(mention) };
      return range && { ...relinked(spot, info), textSpan: spanOf(range) };
    },
    getDefinitionAtPosition: (fileName, position, ...rest) =>
      follow(fileName, position, (service, at) => service.getDefinitionAtPosition(fileName, at, ...rest)),
    getTypeDefinitionAtPosition: (fileName, position) =>
      follow(fileName, position, (service, at) => service.getTypeDefinitionAtPosition(fileName, at)),
    getImplementationAtPosition: (fileName, position) =>
      follow(fileName, position, (service, at) => service.getImplementationAtPosition(fileName, at)),
    getDefinitionAndBoundSpan(fileName, position) {
      const spot = inTag(fileName, position);
      if (!spot) return own.getDefinitionAndBoundSpan(fileName, position);
      const bound = spot.mention ? undefined : spot.service.getDefinitionAndBoundSpan(fileName, spot.offset!);
      const range = spot.mention ?? (bound && fromProbe(spot.view, bound.textSpan));
      const definitions = follow(fileName, position, (service, at) => service.getDefinitionAtPosition(fileName, at));
      return range && { definitions, textSpan: spanOf(range) };
    },
  };
};

/** With each `{@link}` in the documentation leading to the file, and not to its probed text. */
function relinked(probed: Probed, info: ts.QuickInfo): ts.QuickInfo {
  const relink = (part: ts.SymbolDisplayPart | ts.JSDocLinkDisplayPart): typeof part =>
    "target" in part ? { ...part, target: locate(probed, part.target)?.location ?? part.target } : part;
  const tags = info.tags?.map((tag) => ({ ...tag, text: tag.text?.map(relink) }));
  return { ...info, documentation: info.documentation?.map(relink), tags };
}

function tagNameInfo({ analysis, draft, file }: View, position: number): ts.QuickInfo | undefined {
  const ranges = [...checksOf(analysis.plan).keys()].flatMap(({ tag }) => originalRange(draft.insertions, tag) ?? []);
  const range = ranges.find((each) => touches(each, position));
  const tag = range && identify(file.text.slice(range.start + 1, range.end), "");
  return tag && { ...plainHelp("keyword", ...TAGS[tag.name]), textSpan: spanOf(range) };
}
