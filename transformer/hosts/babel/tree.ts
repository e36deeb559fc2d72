// Babel makes its source map from the positions in its tree. So the tree of the rewritten text gets the user's.
import { type Rewritten, createTracer } from "../../pipeline/source-maps.js";
import { LINE_BREAK } from "../../source/source.js";
import { withoutMapComment } from "../common/maps.js";
import { parseLike } from "./input.js";
import type { Babel, File, Node, Position } from "./types.js";

/** Puts the rewritten text's tree in place of the file's own, before any plugin has visited that. */
export function replaceTree(babel: Babel, file: File, rewritten: Rewritten): void {
  const { inputSourceMap } = file.opts;
  // Babel has taken the input's map, and its comment, from the first tree.
  const code = inputSourceMap === false ? rewritten.code : withoutMapComment(rewritten.code);
  const tree = parseLike(babel, file, code);
  const relocate = createRelocator(rewritten);
  tree.comments?.forEach(relocate);
  babel.types.traverseFast(tree.program, relocate);
  babel.types.traverseFast(tree.program, (node) => {
    if (node.type === "ClassBody") lowerStaticBlocks(babel, (node as Node & { body: Node[] }).body, rewritten.original);
  });
  Object.assign(file.ast.program, tree.program);
  file.ast.comments = tree.comments;
  file.scope.crawl();
}

function createRelocator(rewritten: Rewritten): (node: Node) => void {
  const trace = createTracer(rewritten);
  const breaks = rewritten.original.matchAll(new RegExp(LINE_BREAK, "g"));
  const lineStarts = [0, ...[...breaks].map((found) => found.index + found[0].length)];
  const move = (position: Position): Required<Position> => {
    const [line, column] = trace(position.line - 1, position.column);
    return { line: line + 1, column, index: lineStarts[line]! + column };
  };
  return (node) => {
    if (!node.loc) return;
    const [start, end] = [move(node.loc.start), move(node.loc.end)];
    // The map names an identifier only if the user wrote it.
    const name = node.loc.identifierName;
    const identifierName = name && rewritten.original.startsWith(name, start.index) ? name : undefined;
    Object.assign(node, { start: start.index, end: end.index, loc: { ...node.loc, start, end, identifierName } });
  };
}

/** React Native's preset refuses static blocks. Each that we inserted becomes a private field, which runs at the same time. */
function lowerStaticBlocks({ types }: Babel, members: Node[], original: string): void {
  members.forEach((member, index) => {
    if (member.type !== "StaticBlock" || /^static\s*\{/.test(original.slice(member.start!, member.end!))) return;
    const run = types.arrowFunctionExpression([], types.blockStatement((member as Node & { body: Node[] }).body));
    const key = types.privateName(types.identifier(`_validatedBy${index}`));
    const field = types.classPrivateProperty(key, types.callExpression(run, []), [], true);
    // Metro wants a position for every function.
    for (const node of [run, field]) Object.assign(node, { start: member.start, end: member.end, loc: member.loc });
    members[index] = types.addComment(field, "leading", " istanbul ignore next ");
  });
}
