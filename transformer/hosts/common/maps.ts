import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import remapping, { type SourceMapLoader } from "@jridgewell/remapping";
import { type DecodedSourceMap, encodedMappings, presortedDecodedMap } from "@jridgewell/trace-mapping";
import type { SourceMap } from "../../rewrite.js";
import { LINE_BREAK } from "../../source/source.js";
import { readSource } from "./source.js";

const mapComment = /\/\/[#@] sourceMappingURL=(\S+)\s*$/;

/** `later` maps some output to a text, and `earlier` maps that text to its source. The result joins them. */
export function compose(later: object | string, earlier: object | string): SourceMap {
  const load: SourceMapLoader = (_, { depth }) => (depth === 1 ? (earlier as string) : null);
  const joined = JSON.parse(remapping(later as string, load, { decodedMappings: true }).toString()) as DecodedSourceMap;
  dropInsertedNames(joined);
  return { ...joined, mappings: encodedMappings(presortedDecodedMap(joined)) } as SourceMap;
}

/** Jest calls a stack frame by the name that is mapped at its place, which must not be one from the inserted code. */
function dropInsertedNames({ mappings, names, sourcesContent }: DecodedSourceMap): void {
  const sources = sourcesContent?.map((text) => text?.split(LINE_BREAK));
  for (const segment of mappings.flat())
    if (
      segment.length === 5 &&
      sources?.[segment[1]]?.[segment[2]]?.startsWith(names[segment[4]]!, segment[3]) === false
    )
      segment.pop();
}

/** `code` without the comment that links its source map. */
export function withoutMapComment(code: string): string {
  return code.replace(mapComment, "");
}

/** The map that `code` links or embeds, if it can be read. Its sources are relative to `file`. */
export function linkedMap(code: string, file: string): SourceMap | undefined {
  const url = mapComment.exec(code)?.[1];
  if (!url) return undefined;
  try {
    const embedded = /^data:[^,]*;base64,(.*)/.exec(url)?.[1];
    if (embedded) return JSON.parse(Buffer.from(embedded, "base64").toString()) as SourceMap;
    const map = JSON.parse(readSource(fileURLToPath(new URL(url, pathToFileURL(file)))) ?? "") as SourceMap;
    const { sourceRoot = "" } = map as { sourceRoot?: string };
    const base = path.posix.dirname(url);
    return base === "." || path.isAbsolute(sourceRoot)
      ? map
      : ({ ...map, sourceRoot: path.posix.join(base, sourceRoot) } as SourceMap);
  } catch {
    // A map that is missing or broken was of no use to the plain build either.
    return undefined;
  }
}

export function embedMap(code: string, map: object): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${withoutMapComment(code)}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${data}\n`;
}

/** Rewritten text for a host that reads maps from comments. A map that the input had is kept, behind ours. */
export function withInlineMap(code: string, map: SourceMap, file: string): string {
  const own = { ...map, sources: [encodeURIComponent(path.basename(file))] };
  const earlier = linkedMap(map.sourcesContent[0] ?? "", file);
  return embedMap(code, earlier ? compose(own, earlier) : own);
}
