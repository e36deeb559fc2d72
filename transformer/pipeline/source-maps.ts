// Joins the map of a rewrite to the map of the tool that comes after it, or before it.
import remapping from "@jridgewell/remapping";
import {
  type EncodedSourceMap,
  type SourceMapSegment,
  TraceMap,
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import type { SourceMap } from "./generate.js";
import { LINE_BREAK } from "../source/source.js";

/** A source file with checks in it. */
export interface Rewritten {
  original: string;
  code: string;
  map: SourceMap;
}

/** Both count from 0. */
type Position = [line: number, column: number];

/** Gives a function that finds the position in the user's text for one in the rewritten text. */
export function createTracer({ original, code, map }: Rewritten): (...position: Position) => Position {
  const traced = new TraceMap(map);
  const [before, after] = [original.split(LINE_BREAK), code.split(LINE_BREAK)];
  const unchanged = after.map((text, line) => before.length === after.length && text === before[line]);
  return (line, column) => {
    if (unchanged[line]) return [line, column];
    const found = traceSegment(traced, line, column);
    if (!found || found.length === 1) return [Math.min(line, before.length - 1), 0];
    // A compiler also marks where a node ends, which may be past the last position that the rewriter marked.
    let same = 0;
    while (found[0] + same < column && after[line]?.[found[0] + same] === before[found[2]]?.[found[3] + same]) same++;
    return [found[2], found[3] + same];
  };
}

/**
 * Makes a compiler's map of rewritten files point at the user's text. `files` follows the map's `sources`, with
 * `undefined` for each file that was not rewritten. The names of the sources stay the compiler's.
 */
export function traceToOriginals(map: EncodedSourceMap, files: (Rewritten | undefined)[]): EncodedSourceMap {
  const tracers = files.map((file) => file && createTracer(file));
  const lines = files.map((file) => (map.names.length > 0 ? file?.original.split(LINE_BREAK) : undefined));
  const mappings = decodedMappings(new TraceMap(map)) as SourceMapSegment[][];
  for (const segments of mappings)
    for (const segment of segments) {
      if (segment.length === 1 || !tracers[segment[1]]) continue;
      const [line, column] = tracers[segment[1]]!(segment[2], segment[3]);
      [segment[2], segment[3]] = [line, column];
      // Jest calls a stack frame by the name that is mapped at its place, which must not be one from inserted code.
      if (segment.length === 5 && !lines[segment[1]]?.[line]?.startsWith(map.names[segment[4]]!, column)) segment.pop();
    }
  return {
    ...map,
    mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })),
    sourcesContent: map.sourcesContent?.map((text, index) => files[index]?.original ?? text),
  };
}

/** For a file that was compiled before it was rewritten: joins our map to the `earlier` one that the file came with. */
export function traceThroughEarlier(map: SourceMap, earlier: object): SourceMap {
  const joined = remapping(map, (_, { depth }) => (depth === 1 ? (earlier as EncodedSourceMap) : null));
  return JSON.parse(joined.toString()) as SourceMap;
}
