import {
  type EncodedSourceMap,
  type SourceMapSegment,
  TraceMap,
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import type { SourceMap } from "../rewrite.js";
import { LINE_BREAK } from "../source/source.js";

/** A source file with checks in it. */
export interface Rewritten {
  original: string;
  code: string;
  map: SourceMap;
}

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(\s*)$/;

/**
 * Makes an output of the compiler, a map or JavaScript with an inline map, point at the user's text.
 * `sources` follows the map's own list, with `undefined` for each file that was not rewritten.
 */
export function restoreMap(name: string, text: string, sources: (Rewritten | undefined)[]): string {
  if (name.endsWith(".map")) return compose(text, sources);
  return text.replace(INLINE_MAP, (_, prefix: string, data: string, suffix: string) => {
    const composed = compose(Buffer.from(data, "base64").toString(), sources);
    return prefix + Buffer.from(composed).toString("base64") + suffix;
  });
}

/** Only the mappings and the embedded sources change, so that `sources` and `sourceRoot` stay the compiler's. */
function compose(json: string, sources: (Rewritten | undefined)[]): string {
  const map = JSON.parse(json) as EncodedSourceMap;
  const tracers = sources.map((source) => source && tracer(source));
  const mappings = decodedMappings(new TraceMap(map)) as SourceMapSegment[][];
  for (const line of mappings) for (const segment of line) if (segment.length !== 1) tracers[segment[1]]?.(segment);
  return JSON.stringify({
    ...map,
    mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })),
    sourcesContent: map.sourcesContent?.map((text, index) => sources[index]?.original ?? text),
  });
}

/** Gives what moves a segment, in place, from the rewritten text to the original. */
function tracer({ original, code, map }: Rewritten): (segment: number[]) => void {
  const traced = new TraceMap(map);
  const [before, after] = [original.split(LINE_BREAK), code.split(LINE_BREAK)];
  const unchanged = after.map((text, line) => text === before[line]);
  return (segment) => {
    const line = segment[2]!;
    if (unchanged[line]) return;
    const column = segment[3]!;
    const found = traceSegment(traced, line, column);
    segment[3] = 0;
    if (!found || found.length === 1) return;
    // The compiler also marks where a node ends, which may be past the last position that the rewriter marked.
    let same = 0;
    while (found[0] + same < column && after[line]?.[found[0] + same] === before[found[2]]?.[found[3] + same]) same++;
    segment[2] = found[2];
    segment[3] = found[3] + same;
  };
}
