// Every use of a name, in code and in tags, from a position in either.
import type ts from "typescript";
import type { Mention } from "../../compiler/probes/mentions.js";
import { locate } from "../locations.js";
import type { Probed } from "../probed-service.js";
import { type View, codeToProbe, isIntact, mentionAt, mentionsIn, rangeOf, spanOf, tagToProbe } from "../view.js";
import type { Workspace } from "../workspace.js";

export interface Search<Answer, Use extends ts.RenameLocation> {
  ask(service: ts.LanguageService, fileName: string, position: number): Answer;
  usesIn(answer: Answer): readonly Use[];
  /** What a use that the plan found has, besides its place. */
  extras(mention: Mention): Omit<Use, "fileName" | "textSpan">;
  /** The only files to look in. */
  within?: string[];
}

interface Start {
  fileName: string;
  position: number;
}

/** The code is left to tsserver's own `answer`. The uses that it cannot see are in `added`. */
export function searchWithTags<Answer, Use extends ts.RenameLocation>(
  workspace: Workspace,
  from: Start,
  search: Search<Answer, Use>,
): { answer: Answer | undefined; added: Use[] } {
  const { start, seen } = startInCode(workspace, from, search);
  const answer = start && search.ask(workspace.own, start.fileName, start.position);
  const own = answer ? search.usesIn(answer) : [];
  const views = viewsNaming(workspace, own, search.within);
  const inTags = start ? [...probedUses(workspace, views, start, own, search), ...plannedUses(views, own, search)] : [];

  const keyOf = ({ fileName, textSpan }: Use): string => `${textSpan.start} ${fileName}`;
  const known = new Set(own.map(keyOf));
  return { answer, added: [...inTags, ...seen].filter((use) => !known.has(keyOf(use)) && known.add(keyOf(use))) };
}

/** A place in code that names the same thing, if there is one, and the uses in tags that were seen on the way. */
function startInCode<Answer, Use extends ts.RenameLocation>(
  workspace: Workspace,
  from: Start,
  search: Search<Answer, Use>,
): { start: Start | undefined; seen: Use[] } {
  const { fileName, position } = from;
  const view = workspace.view(workspace.tagged(fileName));
  const offset = view && tagToProbe(view, position);
  const mention = view && mentionAt(view, position);
  if (mention) return { start: { fileName, position: mention.declaration }, seen: [] };
  if (!view || offset === undefined) return { start: from, seen: [] };

  const { inCode, inTags } = askProbed(workspace.show([view]), search, fileName, offset);
  // A name that has two meanings, such as the one in `{ size }`, would start a search for the other.
  const plain = inCode.filter(
    ({ prefixText, suffixText, contextSpan, textSpan }) =>
      !prefixText && !suffixText && contextSpan?.length !== textSpan.length,
  );
  // A tag with `import("…")` names an export. From a file that imports it, a rename would reach only that file's alias.
  const reachesAll = ({ fileName: name, textSpan }: Use): boolean => {
    const answer = search.ask(workspace.own, name, textSpan.start);
    return !!answer && search.usesIn(answer).length >= inCode.length;
  };
  const near = plain.find((each) => each.fileName === fileName);
  const firsts = new Map(plain.toReversed().map((each) => [each.fileName, each]));
  const widest =
    view.probed.imports.length > 0
      ? plain.find((each) => firsts.get(each.fileName) === each && reachesAll(each))
      : undefined;
  const use = widest ?? near ?? plain[0] ?? inCode[0];
  return { start: use && { fileName: use.fileName, position: use.textSpan.start }, seen: inTags };
}

/** The files whose tags hold one of the names under which the code knows the thing. */
function viewsNaming(workspace: Workspace, uses: readonly ts.DocumentSpan[], within?: string[]): View[] {
  const program = workspace.own.getProgram()!;
  const textOf = ({ fileName, textSpan: { start, length } }: ts.DocumentSpan): string | never[] =>
    program.getSourceFile(fileName)?.text.slice(start, start + length) ?? [];
  const names = [...new Set(uses.flatMap(textOf))];
  const holdsName = (text: string): boolean => names.some((name) => text.includes(name));
  const files = within?.flatMap((name) => workspace.tagged(name) ?? []) ?? workspace.allTagged();
  return files
    .flatMap((file) => (holdsName(file.text) && workspace.view(file)) || [])
    .filter(({ draft, probed }) =>
      probed.stretches.some(({ meaning: { place } }) => holdsName(draft.text.slice(place.start, place.end))),
    );
}

function probedUses<Answer, Use extends ts.RenameLocation>(
  workspace: Workspace,
  views: View[],
  start: Start,
  own: readonly Use[],
  search: Search<Answer, Use>,
): Use[] {
  if (views.length === 0) return [];
  const probed = workspace.show(views);
  // Where the start leads nowhere, another use will do. A syntax error may have blanked it, or another plugin moved it.
  for (const { fileName, textSpan } of [{ ...start, textSpan: { start: start.position, length: 1 } }, ...own]) {
    const view = probed.views.get(fileName);
    if (view && !isIntact(view, rangeOf(textSpan))) continue;
    const offset = view ? codeToProbe(view, textSpan.start) : textSpan.start;
    const { inCode, inTags } = askProbed(probed, search, fileName, offset);
    if (inCode.length + inTags.length > 0) return inTags;
  }
  return [];
}

/** The uses that the probed service finds from an offset in its text, at the places of the user's files. */
function askProbed<Answer, Use extends ts.RenameLocation>(
  probed: Probed,
  search: Search<Answer, Use>,
  fileName: string,
  offset: number,
): { inCode: Use[]; inTags: Use[] } {
  const answer = search.ask(probed.service, fileName, offset);
  const found = (answer ? search.usesIn(answer) : []).flatMap((use) => locate(probed, use) ?? []);
  return {
    inCode: found.filter(({ inTag }) => !inTag).map(({ location }) => location),
    inTags: found.filter(({ inTag }) => inTag).map(({ location }) => location),
  };
}

/** The uses of variables, parameters above all, whose declarations are among `own`. */
function plannedUses<Answer, Use extends ts.RenameLocation>(
  views: View[],
  own: readonly Use[],
  search: Search<Answer, Use>,
): Use[] {
  return views.flatMap((view) => {
    const { fileName } = view.file;
    // With a suffix, as in `{ length: size }`, the variable keeps its name.
    const declared = own.filter((use) => use.fileName === fileName && !use.suffixText);
    return mentionsIn(view)
      .filter(({ declaration }) => declared.some(({ textSpan }) => textSpan.start === declaration))
      .map((mention) => ({ ...search.extras(mention), fileName, textSpan: spanOf(mention) }) as Use);
  });
}
