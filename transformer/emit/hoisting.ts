import { type FunctionNode, boundNames, statementsOf, walkOwnCode } from "../source/tree.js";
import { literal, uncounted } from "./text.js";
import type { Writer } from "./writer.js";

/**
 * Inside a `try`, function declarations belong to the block, where a second declaration of the name is an error. Such
 * a function gets a name of its own, and is assigned to a `var`. Call this once, after the body's last layer.
 */
export function keepHoisting(body: FunctionNode, contract: string, writer: Writer): void {
  const functions = (statementsOf(body.body!) ?? []).flatMap((node) =>
    node.type === "FunctionDeclaration" ? node.id! : [],
  );
  if (functions.length === 0) return;
  const counts = new Map<string, number>();
  const count = (name: string): unknown => counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const { name } of functions) count(name);
  walkOwnCode(body.body!, (node) => {
    if (node.type === "VariableDeclaration" && node.kind === "var")
      for (const { id } of node.declarations) boundNames(id).forEach(count);
  });
  for (const id of functions) {
    if (counts.get(id.name) === 1) continue;
    const name = writer.names.fresh(id.name);
    writer.edits.replace(id, name);
    writer.wrapBody(body, uncounted(`var ${id.name} = ${contract}.named(${name}, ${literal(id.name)});`));
  }
}
