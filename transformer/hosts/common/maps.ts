// The comments that link a source map to its code, or embed it there.
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SourceMap } from "../../rewrite.js";
import { traceThroughEarlier } from "../../pipeline/source-maps.js";
import { readSource } from "./source.js";

const mapComment = /\/\/[#@] sourceMappingURL=(\S+)\s*$/;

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

/**
 * Rewritten text for a host that reads maps from comments. A map that the input had is kept, behind ours.
 * A map names its source by a URL, so a host that takes it for a path must give its own `source`.
 */
export function withInlineMap(
  code: string,
  map: SourceMap,
  file: string,
  source = encodeURIComponent(path.basename(file)),
): string {
  const own = { ...map, sources: [source] };
  const earlier = linkedMap(map.sourcesContent[0] ?? "", file);
  return embedMap(code, earlier ? traceThroughEarlier(own, earlier) : own);
}
