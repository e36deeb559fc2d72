import { diagnose, topOf } from "../../diagnostics/diagnostic.js";
import { holdsChecks } from "../../emit/marker.js";
import { type Rewritten, traceToOriginals } from "../../pipeline/source-maps.js";
import { isComponent } from "../../source/components.js";
import { rewriteComponent } from "../common/components.js";
import { embedMap, linkedMap, withInlineMap, withoutMapComment } from "../common/maps.js";
import { type Rewriter, raise } from "../common/rewriter.js";
import { withReachableRuntime } from "../common/runtime.js";
import { withoutTypeChecks } from "../common/unchecked.js";
import { unmapInserted } from "./coverage.js";
import { type TransformOptions, type Transformed, type Transformer, checksTypes } from "./next.js";

/** What to do with one file: give each of `texts` to the next transformer in turn, and its results to `finish`. */
export interface Job {
  texts: string[];
  finish(results: Transformed[]): Transformed;
}

export const asItIs = (text: string): Job => ({ texts: [text], finish: ([result]) => result! });

export function planJob(
  rewriter: Rewriter,
  next: Transformer,
  source: string,
  file: string,
  options: TransformOptions,
): Job {
  if (isComponent(file)) {
    const { code, diagnostics } = rewriteComponent(rewriter, source, file);
    raise(diagnostics);
    return asItIs(code);
  }
  if (!rewriter.accepts(file)) return asItIs(source);
  const format = options.supportsStaticESM ? "module" : "commonjs";
  const result = rewriter.rewrite(source, file, format);
  const { code, map, diagnostics } = withReachableRuntime(result, file, format, format === "module");
  raise(diagnostics);
  if (!map) return asItIs(source);
  // One that adds the coverage counters itself must see our map, or they would count places in the rewritten text.
  if (options.instrument && next.canInstrument)
    return { texts: [withInlineMap(code, map, file, file)], finish: ([result]) => checked(result!, file) };
  if (!checksTypes(next))
    return {
      texts: [withoutMapComment(code)],
      finish: ([result]) => mapped(checked(result!, file), { original: source, code, map }, file, options),
    };

  // The first time that ts-jest meets a file, it compiles the one on the disk, whatever it is given. The source as
  // written goes last: its type errors are reported, and other files are checked against it.
  const unchecked = withoutTypeChecks(withoutMapComment(code), map);
  return {
    texts: [unchecked.code, unchecked.code, source],
    finish: ([, result]) => mapped(checked(result!, file), { original: source, ...unchecked }, file, options),
  };
}

function checked(result: Transformed, file: string): Transformed {
  const help = 'The transformer in "next" compiled the file on the disk. Use another, or exclude this file.';
  if (!holdsChecks(result.code)) raise([diagnose(topOf(file), "compiledFirst", help)]);
  return result;
}

function mapped(result: Transformed, rewritten: Rewritten, file: string, options: TransformOptions): Transformed {
  const given = result.map ?? linkedMap(result.code, file);
  const later = given && JSON.parse(typeof given === "string" ? given : JSON.stringify(given));
  const measures = options.instrument || options.config.collectCoverage;
  const traced = later && traceToOriginals(measures ? unmapInserted(later, rewritten) : later, [rewritten]);
  const map = {
    ...(traced || rewritten.map),
    sourceRoot: undefined,
    sources: [file],
    sourcesContent: [rewritten.original],
  };
  return { code: embedMap(result.code, map), map };
}
