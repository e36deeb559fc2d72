import type ts from "typescript";
import type { TypeScript } from "../compiler/classic/internals.js";
import { withTags } from "../editor/plugin.js";

/**
 * The tsserver plugin: `{ "name": "validated-by/editor" }`.
 * Its parameters are tsserver's to fill, and are left untyped so that these declarations need no TypeScript API.
 */
export default function validatedBy({ typescript }: { typescript: unknown }): { create(info: unknown): unknown } {
  return { create: (info) => withTags(typescript as TypeScript, info as ts.server.PluginCreateInfo) };
}
