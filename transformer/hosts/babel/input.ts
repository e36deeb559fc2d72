// A caller may hand Babel a tree that it has edited since parsing the text. Then the tree is what must be rewritten.
import type { SourceMap } from "../../rewrite.js";
import type { Babel, File, Node, Tree } from "./types.js";

const ALONE = { configFile: false, babelrc: false, browserslistConfigFile: false };

/** Parses `code` as Babel would parse the file. */
export function parseLike(babel: Babel, { opts: { filename, parserOpts } }: File, code: string): Tree {
  return babel.parseSync(code, { filename, parserOpts, ...ALONE });
}

/** The file's tree as text, with a map to the file's own text. It is `undefined` if the two say the same. */
export function printIfEdited(babel: Babel, file: File): { code: string; map: SourceMap } | undefined {
  const parsed = parseLike(babel, file, file.code ?? "");
  placeComments(babel, parsed, parsed);
  placeComments(babel, file.ast, parsed);
  if (outline(babel, parsed) === outline(babel, file.ast)) return undefined;
  const options = { ...ALONE, sourceMaps: true, inputSourceMap: false, retainLines: true, compact: false };
  return babel.transformFromAstSync(file.ast, file.code, options);
}

/** The fields that say where a node stood and how it was spelt, or that differ between parsers. */
const LAYOUT = /^(start|end|raw|_.*|sourceType|importKind|exportKind|expression|method|shorthand)$/;

/** What a tree says. It leaves out empty fields, which one parser writes and another does not. */
function outline({ types }: Babel, { program }: Tree): string {
  const parts: unknown[] = [];
  types.traverseFast(program, (node) => {
    const fields = Object.entries(node).flatMap(([key, value]: [string, unknown]) => {
      if (LAYOUT.test(key) && value !== "type") return [];
      const isChild = types.VISITOR_KEYS[node.type]?.includes(key);
      const said = !isChild ? value : Array.isArray(value) ? value.map((item) => (item ? "x" : "-")).join("") : !!value;
      if (node.type === "TemplateElement" && key === "value") return (value as { raw: string }).raw;
      return said && typeof said !== "object" ? `${key}=${String(said)}` : [];
    });
    parts.push(fields.sort(), node.leadingComments?.map(({ value }) => value) ?? []);
  });
  return JSON.stringify(parts);
}

/** Each comment must be printed right before the node that it was written for, whatever was put between. */
function placeComments({ types }: Babel, edited: Tree, parsed: Tree): void {
  const leading = new Set<unknown>();
  types.traverseFast(edited.program, (node) => node.leadingComments?.forEach(({ start }) => leading.add(start)));
  if (leading.size > 0)
    return types.traverseFast(edited.program, (node) => {
      node.trailingComments &&= node.trailingComments.filter(({ start }) => start == null || !leading.has(start));
    });

  // Hermes' parser, which Metro uses, attaches no comment to any node.
  const keyOf = ({ type, start }: Node): string => `${type} ${start}`;
  const comments = new Map<string, Node["leadingComments"]>();
  types.traverseFast(parsed.program, (node) => comments.set(keyOf(node), node.leadingComments));
  types.traverseFast(edited.program, (node) => (node.leadingComments = comments.get(keyOf(node))));
}
