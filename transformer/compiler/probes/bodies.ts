import type { Program } from "oxc-parser";
import { countUpTo } from "../../source/source.js";
import { type Node, type Range, isClass, isMethod } from "../../source/tree.js";
import type { Insertion } from "./code.js";

/**
 * Blanks the bodies that no type depends on, which are most of a file and would be parsed and bound for nothing: those
 * of top-level functions and methods that state their return type and have no probe inside. Offsets do not move.
 * A body that may hold an import stays, so that the program keeps its files.
 */
export function withoutBodies(text: string, program: Program, insertions: Insertion[]): string {
  const declarations = program.body.map((node): Node => ("declaration" in node && node.declaration) || node);
  const functions = declarations.flatMap((node) =>
    isClass(node)
      ? node.body.body.filter(isMethod).map(({ value }) => value)
      : node.type === "FunctionDeclaration"
        ? [node]
        : [],
  );
  const offsets = insertions.map(({ at }) => at).toSorted((a, b) => a - b);
  const isEmpty = ({ start, end }: Range): boolean => countUpTo(offsets, start) === countUpTo(offsets, end - 1);
  let blanked = "";
  for (const { body, returnType } of functions)
    if (body && returnType && isEmpty(body) && !text.slice(body.start, body.end).includes("import"))
      blanked += text.slice(blanked.length, body.start + 1) + " ".repeat(body.end - body.start - 2);
  return blanked + text.slice(blanked.length);
}
