import type { Node } from "jsonc-parser";
import { DiagnosticError, diagnose } from "../../diagnostics/diagnostic.js";
import { childrenNamed, jsonc } from "../../files/jsonc.js";
import { createSource } from "../../source/source.js";

export function parseRoot(text: string): Node | undefined {
  return jsonc().parseTree(text.replace(/^\uFEFF/, " "), [], { allowTrailingComma: true });
}

/** `text` has no value, only comments at most. */
export const startFile = (text: string, value: string): string =>
  `${text}${/[^\r\n\uFEFF]$/.test(text) ? "\n" : ""}${value}\n`;

/** The value of `key` in `object`, which must be of this `type` if it is there. Of several, the last counts. */
export function childOf(file: string, text: string, object: Node, key: string, type: Node["type"]): Node | undefined {
  const found = childrenNamed(object, key).at(-1);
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
  const [lineBreak] = /\r\n?|\n/.exec(tail) ?? [];
  if (lineBreak) {
    const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
    const indent = last ? indentAt(text, last.offset) : indentAt(text, close) + step;
    gap = lineBreak + indent;
  }
  const before = text.slice(0, lastEnd) + (last && !trailingComma ? "," : "") + text.slice(lastEnd, at);
  const after = trailingComma ? "," : !last && tail === "" ? gap : "";
  return before + gap + item + after + text.slice(at);
}

export function setField(text: string, object: Node, key: string, value: unknown): string {
  const node = childrenNamed(object, key).at(-1);
  if (!node) return append(text, object, `"${key}": ${JSON.stringify(value)}`);
  return text.slice(0, node.offset) + JSON.stringify(value) + text.slice(node.offset + node.length);
}

function indentAt(text: string, offset: number): string {
  const start = Math.max(text.lastIndexOf("\n", offset), text.lastIndexOf("\r", offset)) + 1;
  return /^[ \t]*/.exec(text.slice(start))![0];
}
