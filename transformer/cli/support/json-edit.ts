import type { Node } from "jsonc-parser";
import { jsonc } from "../../files/jsonc.js";

/**
 * Adds `item` at the end of an object or array, in the layout of its neighbours. It only ever inserts, whereas the
 * `modify` of jsonc-parser formats the lines around its edit afresh.
 */
export function append(text: string, container: Node, item: string): string {
  const close = container.offset + container.length - 1;
  const last = container.children?.at(-1);
  const lastEnd = last ? last.offset + last.length : container.offset + 1;
  const tail = text.slice(lastEnd, close);
  const trailingComma = jsonc().stripComments(tail).includes(",");
  const at = lastEnd + tail.trimEnd().length;

  let gap = last || container.type === "object" ? " " : "";
  if (tail.includes("\n")) {
    const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
    const indent = last ? indentAt(text, last.offset) : indentAt(text, close) + step;
    gap = (text.includes("\r\n") ? "\r\n" : "\n") + indent;
  }
  const before = text.slice(0, lastEnd) + (last && !trailingComma ? "," : "") + text.slice(lastEnd, at);
  const after = trailingComma ? "," : !last && tail === "" ? gap : "";
  return before + gap + item + after + text.slice(at);
}

export function replace(text: string, node: Node, value: string): string {
  return text.slice(0, node.offset) + value + text.slice(node.offset + node.length);
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";
}
