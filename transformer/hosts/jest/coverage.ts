import {
  type EncodedSourceMap,
  type SourceMapSegment,
  TraceMap,
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
} from "@jridgewell/trace-mapping";
import { type Rewritten, createTracer } from "../../pipeline/source-maps.js";
import { LINE_BREAK } from "../../source/source.js";

/**
 * Takes the inserted code out of a compiler's map of the rewritten text. Jest counts nothing that starts or ends at a
 * place with no mapping, whereas hints in comments are dropped by swc and not read for V8's coverage.
 */
export function unmapInserted(map: EncodedSourceMap, rewritten: Rewritten): EncodedSourceMap {
  const trace = createTracer(rewritten);
  const lines = rewritten.code.split(LINE_BREAK);
  const isUsers = (line: number, column: number): boolean => trace(line, column + 1)[1] > trace(line, column)[1];
  const unmap = (segment: SourceMapSegment): SourceMapSegment[] => {
    if (segment.length === 1) return [segment];
    const [generated, , line, column] = segment;
    const text = lines[line] ?? "";
    // What touches the user's text may be the edge of something of theirs, as the braces round an arrow's body are.
    if (column >= text.length || [column - 1, column, column + 1].some((near) => near >= 0 && isUsers(line, near)))
      return [segment];
    // The first letter of a method's name keeps its place, for stack traces.
    return /^\.\w+\(/.test(text.slice(column - 1, column + 40)) ? [segment, [generated + 1]] : [[generated]];
  };
  const mappings = decodedMappings(new TraceMap(map)).map((segments) => segments.flatMap(unmap));
  return { ...map, mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })) };
}
