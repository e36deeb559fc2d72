// The blocks of one namespace are merged, and each sees what the others export.
import type { TSModuleDeclaration } from "oxc-parser";
import { type Node, closest, parentOf, statementsOf } from "./tree.js";

/** What a namespace's blocks export, by the namespace's dotted name. */
export type Exports = Map<string, Node[]>;

function namesOf({ id }: TSModuleDeclaration): string[] {
  const names: string[] = [];
  let node: Node = id;
  for (; node.type === "TSQualifiedName"; node = node.left) names.unshift(node.right.name);
  return node.type === "Identifier" ? [node.name, ...names] : [];
}

/**
 * The statements that a block sees by merging, innermost namespace first, each with the namespace that exports it.
 * `known` keeps what has been worked out for the file.
 */
export function mergedInto(block: Node, known: Map<Node, Exports>): { statement: Node; namespace: string }[] {
  const declaration = parentOf(block) as TSModuleDeclaration;
  const own = namesOf(declaration);
  const path = [...own];
  // A namespace that is not exported merges only with its neighbours.
  let root = parentOf(declaration)!;
  while (root.type === "ExportNamedDeclaration" && parentOf(root)!.type === "TSModuleBlock") {
    const outer = parentOf(parentOf(root)!) as TSModuleDeclaration;
    path.unshift(...namesOf(outer));
    root = parentOf(outer)!;
  }
  root = closest(root, (node) => !!statementsOf(node))!;
  if (!known.has(root)) known.set(root, exportsBelow(root));
  return own.flatMap((_, index) => {
    const names = path.slice(0, path.length - index);
    return (known.get(root)!.get(names.join(".")) ?? []).map((statement) => ({ statement, namespace: names.at(-1)! }));
  });
}

function exportsBelow(root: Node): Exports {
  const exports: Exports = new Map();
  const pending = statementsOf(root)!.map((statement): [Node, string[]] => [statement, []]);
  for (const [statement, outer] of pending) {
    const node = ("declaration" in statement && statement.declaration) || statement;
    if (node.type !== "TSModuleDeclaration" || node.kind === "global" || !node.body) continue;
    const path = [...outer, ...namesOf(node)];
    const list = exports.get(path.join(".")) ?? exports.set(path.join("."), []).get(path.join("."))!;
    for (const inner of node.body.body) {
      if (inner.type !== "ExportNamedDeclaration" && !node.declare) continue;
      list.push(inner);
      pending.push([inner, path]);
    }
  }
  return exports;
}
