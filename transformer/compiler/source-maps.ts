import {
  type EncodedSourceMap,
  type SourceMapSegment,
  TraceMap,
  decodedMappings,
  encodedMappings,
  traceSegment,
} from "@jridgewell/trace-mapping";
import type { SourceMap } from "../rewrite.js";

/** A source file with checks in it. */
export interface Rewritten {
  original: string;
  code: string;
  map: SourceMap;
}

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/;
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
  const mappings = decodedMappings(new TraceMap(map)).map((line) =>
    line.map((segment): SourceMapSegment => {
      const trace = segment.length === 1 ? undefined : tracers[segment[1]];
      if (!trace) return segment;
      const [column, source, ...rest] = segment as number[];
      return [column, source, ...trace(rest[0]!, rest[1]!), ...rest.slice(2)] as SourceMapSegment;
    }),
  );
  return JSON.stringify({
    ...map,
    mappings: encodedMappings(new TraceMap({ ...map, mappings })),
    sourcesContent: map.sourcesContent?.map((text, index) => sources[index]?.original ?? text),
  });
}

function tracer({ original, code, map }: Rewritten): (line: number, column: number) => [number, number] {
  const traced = new TraceMap(map);
  const [before, after] = [original.split(LINE_BREAK), code.split(LINE_BREAK)];
  return (line, column) => {
    const segment = traceSegment(traced, line, column);
    if (!segment || segment.length === 1) return [line, 0];
    // The compiler also marks where a node ends, which may be past the last position that the rewriter marked.
    const [from, , sourceLine, to] = segment;
    let same = 0;
    while (from + same < column && after[line]?.[from + same] === before[sourceLine]?.[to + same]) same++;
    return [sourceLine, to + same];
  };
}
