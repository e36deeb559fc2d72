import type { Node } from "jsonc-parser";
import { DiagnosticError, diagnose } from "../../diagnostics/diagnostic.js";
import { jsonc } from "../../files/jsonc.js";
import { createSource } from "../../source/source.js";

export function parseRoot(text: string): Node | undefined {
  return jsonc().parseTree(text.replace(/^\uFEFF/, " "), [], { allowTrailingComma: true });
}

/** The value of `key` in `object`, which must be of this `type` if it is there. */
export function childOf(file: string, text: string, object: Node, key: string, type: Node["type"]): Node | undefined {
  const found = jsonc().findNodeAtLocation(object, [key]);
  if (!found || found.type === type) return found;
  const place = createSource(text, file).place({ start: found.offset, end: found.offset + found.length });
  throw new DiagnosticError([diagnose(place, "wrongConfigValue", key, type === "string" ? "a string" : `an ${type}`)]);
}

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

export function setField(text: string, object: Node, key: string, value: unknown): string {
  const node = jsonc().findNodeAtLocation(object, [key]);
  if (!node) return append(text, object, `"${key}": ${JSON.stringify(value)}`);
  return text.slice(0, node.offset) + JSON.stringify(value) + text.slice(node.offset + node.length);
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";
}
