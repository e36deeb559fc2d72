import { type Rewritten, traceToOriginals } from "../pipeline/source-maps.js";

export type { Rewritten };

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(\s*)$/;

/**
 * Makes an output of the compiler, a map or JavaScript with an inline map, point at the user's text.
 * `sources` follows the map's own list, with `undefined` for each file that was not rewritten.
 */
export function restoreMap(name: string, text: string, sources: (Rewritten | undefined)[]): string {
  const restore = (json: string): string => JSON.stringify(traceToOriginals(JSON.parse(json), sources));
  if (name.endsWith(".map")) return restore(text);
  return text.replace(INLINE_MAP, (_, prefix: string, data: string, suffix: string) => {
    return prefix + Buffer.from(restore(Buffer.from(data, "base64").toString())).toString("base64") + suffix;
  });
}
