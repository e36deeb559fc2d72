import type { Node } from "jsonc-parser";
import { ourEntry } from "../../compiler/settings.js";
import { DiagnosticError, diagnose } from "../../diagnostics/diagnostic.js";
import { jsonc } from "../../files/jsonc.js";
import { createSource } from "../../source/source.js";
import { append, replace } from "./json-edit.js";

export const ENTRY = '{ "transform": "validated-by/transformer", "transformProgram": true }';

/** A tsconfig's text with our entry in force. `current` is its `plugins`, whether its own or inherited. */
export function withEntry(file: string, text: string, current: unknown): string {
  const ours = ourEntry(current);
  if (ours?.transformProgram === true) return text;
  const { parseTree, findNodeAtLocation, getNodeValue } = jsonc();
  const child = (node: Node, key: string, type: Node["type"]): Node | undefined => {
    const found = findNodeAtLocation(node, [key]);
    if (!found || found.type === type) return found;
    const place = createSource(text, file).place({ start: found.offset, end: found.offset + found.length });
    throw new DiagnosticError([diagnose(place, "wrongConfigValue", key, `an ${type}`)]);
  };

  // A list of its own hides the inherited one, which must therefore be repeated.
  const inherited = (Array.isArray(current) ? current : []).map((entry: unknown) =>
    JSON.stringify(entry === ours ? { ...ours, transformProgram: true } : entry),
  );
  const list = `"plugins": [${[...inherited, ...(ours ? [] : [ENTRY])].join(", ")}]`;

  const root = parseTree(text.replace(/^\uFEFF/, " "), [], { allowTrailingComma: true });
  if (!root) return `${text}${/[^\n]$/.test(text) ? "\n" : ""}{ "compilerOptions": { ${list} } }\n`;
  const options = child(root, "compilerOptions", "object");
  if (!options) return append(text, root, `"compilerOptions": { ${list} }`);
  const plugins = child(options, "plugins", "array");
  if (!plugins) return append(text, options, list);
  const entry = plugins.children?.find((node) => ourEntry([getNodeValue(node)]));
  if (!entry) return append(text, plugins, ENTRY);
  const flag = findNodeAtLocation(entry, ["transformProgram"]);
  return flag ? replace(text, flag, "true") : append(text, entry, '"transformProgram": true');
}
