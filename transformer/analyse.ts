import { nearest } from "../runtime/base/nearest.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { reportFailure } from "./failure.js";
import { isRewritten } from "./marker.js";
import type { Options } from "./options.js";
import { buildPlan } from "./plan/build.js";
import { createHierarchy } from "./plan/hierarchy.js";
import type { Plan } from "./plan/plan.js";
import { isStandardGlobal } from "./source/globals.js";
import { type Parsed, languageOf, parseFile } from "./source/parse.js";
import { createScopes } from "./source/scope.js";
import { type Source, createSource } from "./source/source.js";
import { attach } from "./tags/attach.js";
import { collectTags, seemsTagged } from "./tags/collect.js";
import { mayHaveTags } from "./tags/search.js";
import { soften } from "./tags/tentative.js";

export interface AnalyseOptions extends Options {
  /** Names that the project declares as globals, beyond those of JavaScript, browsers and Node. */
  isGlobal?: ((name: string) => boolean) | undefined;
  /** Leaves checks that have an error in the plan, for an editor to complete and rename in. Such a plan is never emitted. */
  keepFaulty?: boolean | undefined;
}

export interface Analysis {
  source: Source;
  /** It is `undefined` if the file had no need of the parser, or could not be read. */
  parsed: Parsed | undefined;
  /** A tag with an error is left out. */
  plan: Plan;
  diagnostics: Diagnostic[];
  /** Its only tags are conditions with no dash before their prose, so nothing in it may fail a build. */
  tentative: boolean;
}

/** Reads a file's tags and decides what to check. It changes nothing. */
export function analyse(code: string, fileName: string, options: AnalyseOptions = {}): Analysis {
  const source = createSource(code, fileName);
  const analysis: Analysis = {
    source,
    parsed: undefined,
    plan: { classes: [], functions: [], types: [] },
    diagnostics: source.diagnostics,
    tentative: false,
  };
  try {
    if (mayHaveTags(code) && !isRewritten(code)) readInto(analysis, options);
  } catch (error) {
    reportFailure(error, source);
  }
  source.diagnostics.sort((a, b) => a.start - b.start);
  return analysis;
}

function readInto(analysis: Analysis, options: AnalyseOptions): void {
  const { source } = analysis;
  const language = languageOf(source.fileName);
  const parsed = parseFile(source.code, source.fileName);
  if ("problem" in parsed) {
    const tagged = seemsTagged(source.code, language);
    if (tagged) source.report({ start: parsed.at, end: parsed.at }, ...parsed.problem);
    if (tagged === "tentatively") soften(source, 0);
    return;
  }
  analysis.parsed = parsed;
  const tags = collectTags(parsed.comments, source, language);
  if (tags.length === 0) return;

  analysis.tentative = tags.every(({ condition }) => condition?.tentative);
  const scopes = createScopes();
  analysis.plan = buildPlan(attach(parsed.program, tags), {
    source,
    language,
    scopes,
    hierarchy: createHierarchy(scopes),
    options,
    types: new Map(),
    keepFaulty: !!options.keepFaulty,
    isGlobal: (name) => isStandardGlobal(name) || !!options.isGlobal?.(name),
    // Each suggestion reads every name in scope, so a file with very many errors gets them only for the first.
    suggest: (name, candidates) => (source.diagnostics.length < 100 ? nearest(name, candidates()) : undefined),
  });
}
