import fs from "node:fs";
import { type Diagnostic, type Fix, diagnose, isError } from "../../diagnostics/diagnostic.js";
import type { Problem } from "../../diagnostics/catalogue.js";
import { withFix } from "../../source/source.js";
import type { Range } from "../../source/tree.js";
import { suggestedName } from "./code.js";
import { originalOffset } from "./offsets.js";
import type { ProbeText } from "./probe-text.js";

/** A diagnostic of any TypeScript. */
export interface Finding {
  start: number;
  length: number;
  code: number;
  message: string;
}

const UNUSED = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205]);

export const isUnused = (code: number): boolean => UNUSED.has(code);

/** Turns the compiler's errors in probes into errors at the tags. All its other errors are dropped. */
export function explain(probed: ProbeText, findings: Finding[]): Diagnostic[] {
  const groups = new Map<object, { rank: number; found: Map<number, Diagnostic> }>();
  for (const { start, length, code, message } of findings) {
    const stretch = probed.stretches.find((each) => each.start <= start && start < each.end);
    const problem = stretch && !isUnused(code) && stretch.meaning.problem(code, message, start === stretch.start);
    if (!problem) continue;
    const { place, verbatim, group, rank, fixes } = stretch.meaning;
    const from = verbatim ? place.start + start - stretch.start : place.start;
    const span = { start: from, end: verbatim ? Math.min(from + length, place.end) : place.end };
    if (rank < (groups.get(group)?.rank ?? Infinity)) groups.set(group, { rank, found: new Map() });
    const best = groups.get(group)!;
    if (rank !== best.rank || best.found.has(from)) continue;
    const respelt = withFix(span, verbatim ? suggestedName(message) : undefined);
    best.found.set(from, report(probed, span, problem, fixes ?? respelt.fixes));
  }
  const isWarnedOf = ({ start, length }: Diagnostic): boolean =>
    probed.known.some((other) => other.start < start + length && start < other.start + other.length);
  const all = [...groups.values()].flatMap(({ found }) => [...found.values()]);
  return all.filter((each) => isError(each) || !isWarnedOf(each));
}

export function strayImports(probed: ProbeText, isStray: (specifier: string) => boolean): Diagnostic[] {
  const strays = probed.imports.filter(({ specifier }) => isStray(specifier));
  return strays.map((stray) => report(probed, stray, ["importNotCompiled", stray.specifier]));
}

/** The names that tags import from a declaration file with no code beside it. */
export function onlyDeclared(probed: ProbeText, resolve: (specifier: string) => string | undefined): Diagnostic[] {
  return probed.typeImports.flatMap((each) => {
    const [, stem, kind] = /^(.*)\.d\.([cm]?)ts$/.exec(resolve(each.specifier) ?? "") ?? [];
    const isAlone = stem !== undefined && each.specifier.startsWith(".") && !fs.existsSync(`${stem}.${kind}js`);
    return isAlone ? report(probed, each, ["onlyDeclared", each.name, each.specifier]) : [];
  });
}

function report(probed: ProbeText, span: Range, problem: Problem, fixes?: Fix[]): Diagnostic {
  return diagnose({ ...probed.place(span), ...(fixes && { fixes }) }, ...problem);
}

/**
 * What is still unused once the tags are code. Asking again, rather than filtering `own`, turns "All imports in this
 * declaration are unused" into a complaint about the one that is.
 */
export function stillUnused<Found extends Omit<Finding, "message">>(
  probed: ProbeText,
  own: Found[],
  findings: Found[],
): Found[] {
  return findings.flatMap((finding) => {
    const start = isUnused(finding.code) ? originalOffset(probed.insertions, finding.start) : undefined;
    if (start === undefined || probed.usedByTags.has(start)) return [];
    const same = own.find((each) => each.start === start && each.code === finding.code);
    if (same) return [same];
    return own.some((each) => each.start <= start && start < each.start + each.length) ? [{ ...finding, start }] : [];
  });
}
