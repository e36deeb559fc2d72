import type { Node } from "jsonc-parser";
import { type PluginEntry, ourEntry, ourEntryNode } from "../../compiler/settings.js";
import { childrenNamed } from "../../files/jsonc.js";
import { append, childOf, parseRoot, setField, startFile } from "./json-edit.js";

export const EDITOR_ENTRY: PluginEntry = { name: "validated-by/editor" };
export const FULL_ENTRY: PluginEntry = {
  ...EDITOR_ENTRY,
  transform: "validated-by/transformer",
  transformProgram: true,
};

/** An entry on one line, as the docs write it. */
export const showEntry = (entry: PluginEntry): string => JSON.stringify(entry, null, 1).replace(/\n */g, " ");

/** A tsconfig's text with `wanted` in force. `current` is its `plugins`, whether its own or inherited. */
export function withEntry(file: string, text: string, current: unknown, wanted: PluginEntry): string {
  const entries: unknown[] = Array.isArray(current) ? current : [];
  const ours = ourEntry(entries);
  const missing = ours ? missingFields(ours, entries, wanted) : wanted;
  if (Object.keys(missing).length === 0) return text;

  // A list of its own hides the inherited one, which must therefore be repeated.
  const inherited = entries.map((entry) => JSON.stringify(entry === ours ? { ...ours, ...missing } : entry));
  const list = `"plugins": [${[...inherited, ...(ours ? [] : [showEntry(wanted)])].join(", ")}]`;

  const root = parseRoot(text);
  if (!root) return startFile(text, `{ "compilerOptions": { ${list} } }`);
  const options = withPlugins(root) ?? childOf(file, text, root, "compilerOptions", "object");
  if (!options) return append(text, root, `"compilerOptions": { ${list} }`);
  const plugins = childOf(file, text, options, "plugins", "array");
  if (!plugins) return append(text, options, list);
  if (!ours) return append(text, plugins, showEntry(wanted));
  return Object.entries(missing).reduce((edited, [key, value]) => setField(edited, entryIn(edited), key, value), text);
}

/** The compiler merges several `compilerOptions`, so the last that has a list gives it. */
function withPlugins(root: Node): Node | undefined {
  return childrenNamed(root, "compilerOptions").findLast((options) => childrenNamed(options, "plugins").length > 0);
}

function entryIn(text: string): Node {
  return ourEntryNode(childrenNamed(withPlugins(parseRoot(text)!)!, "plugins").at(-1))!;
}

/** A `transform` that is there already stays, whatever builds the project, and so does a separate entry for the editor. */
function missingFields(ours: PluginEntry, entries: unknown[], wanted: PluginEntry): PluginEntry {
  const needed = "transform" in ours ? { ...FULL_ENTRY, transform: ours.transform } : wanted;
  const isNamed = entries.some((entry) => (entry as PluginEntry | null)?.name === EDITOR_ENTRY.name);
  return Object.fromEntries(
    Object.entries(needed).filter(([key, value]) => (key === "name" ? !isNamed : ours[key] !== value)),
  );
}
