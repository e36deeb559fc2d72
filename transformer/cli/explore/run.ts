import events from "node:events";
import path from "node:path";
import { nearest } from "../../../runtime/base/nearest.js";
import { type Diagnostic, DiagnosticError, diagnose, isError, printable, topOf } from "../../diagnostics/diagnostic.js";
import { explore } from "../../explore/explore.js";
import { type Found, findSubjects } from "../../explore/subject/find.js";
import { asJson } from "../../explore/report/json.js";
import { type Report, verdictOf } from "../../explore/report/report.js";
import { writeTests } from "../../explore/report/test-file.js";
import { makerNamesOf } from "../../explore/subject/maker-names.js";
import { isSelected, unknownName } from "../../explore/subject/selection.js";
import type { Values } from "../command.js";
import { print, printDiagnostics, shownPath } from "../terminal.js";
import { COMMAND, type Flags, readFlags } from "./flags.js";
import { createProgress } from "./progress.js";
import { type ExploredProject, openProject } from "./project.js";
import { hasPrograms, showReport, summary } from "./show.js";

const INTERRUPTED = 130;

export async function run(values: Values, paths: string[]): Promise<number> {
  const flags = readFlags(values);
  const project = openProject(values.project as string | undefined, paths);
  const progress = createProgress();
  progress.say("Reading types");
  const { subjects, diagnostics } = await selectSubjects(project, flags).finally(progress.clear);
  if (!values.json) printDiagnostics(diagnostics);

  const signal = abortOnInterrupt();
  const reports: Report[] = [];
  for await (const report of explore(subjects, { ...flags, ...project, signal, progress: progress.update })) {
    reports.push(report);
    progress.clear();
    if (report.ownError)
      print(`The explorer itself failed on ${printable(report.name)}: ${report.ownError}`, process.stderr);
    if (values.json || (signal.aborted && report.tally.calls === 0 && report.findings.length === 0)) continue;
    if (report.findings.length > 0 && reports.length > 1 && !hasPrograms(reports.at(-2))) print();
    showReport(report, `--seed ${flags.seed}${flags.wide ? " --wide" : ""}${flags.overlap ? " --overlap" : ""}`);
  }

  const warnings = unusedMakers(reports, flags.setup);
  if (!values.json) printDiagnostics(warnings);
  diagnostics.push(...warnings);

  const failing = reports.filter(({ findings }) => findings.length > 0);
  const written: string[] = [];
  try {
    for (const { subject, findings, file, importFirst } of values.write === undefined ? [] : failing) {
      const destination = {
        folder: path.resolve(values.write as string),
        setup: flags.setup,
        importFirst,
        importsTypeScript: project.importsTypeScript(file),
      };
      written.push(shownPath(writeTests(subject!, findings, destination)));
    }
  } finally {
    const extras = { ...(written.length > 0 && { written }), ...(diagnostics.length > 0 && { diagnostics }) };
    if (values.json) print(JSON.stringify({ seed: flags.seed, subjects: reports.map(asJson), ...extras }, null, 2));
    else {
      if (reports.length > 0 && !hasPrograms(reports.at(-1))) print();
      if (!flags.overlap && reports.some(({ tally }) => tally.metAsync))
        print("Async calls were made one at a time. To look for races between them, pass --overlap.");
      print(summary(reports, signal.aborted));
      for (const file of written) print(`The tests are in ${file}.`);
    }
  }
  if (reports.some(({ ownError }) => ownError)) return 2;
  if (failing.length > 0) return 1;
  if (signal.aborted) return INTERRUPTED;
  const verdicts = reports.map(verdictOf);
  if (values.strict && verdicts.some((verdict) => verdict !== "clean")) return 2;
  return verdicts.some((verdict) => verdict !== "skipped") && !diagnostics.some(isError) ? 0 : 2;
}

/** A maker's name is plain text, so nothing else would show that it is misspelt. */
function unusedMakers(reports: Report[], setup: string | undefined): Diagnostic[] {
  const makers = reports.find((report) => report.makers)?.makers ?? [];
  if (!setup || makers.length === 0) return [];
  const usable = new Set(reports.flatMap(({ subject }) => (subject ? [...makerNamesOf(subject)] : [])));
  return makers
    .filter((name) => !usable.has(name))
    .map((name) => diagnose(topOf(setup), "unusedMaker", name, nearest(name, [...usable])));
}

async function selectSubjects(project: ExploredProject, flags: Flags): Promise<Found> {
  const seen: string[][] = [];
  const found = await findSubjects(project, (lineage) => (seen.push(lineage), isSelected(flags, lineage)));
  const [name, known] = unknownName(flags, seen, found.subjects) ?? [];
  if (name !== undefined)
    throw new DiagnosticError([diagnose(topOf(COMMAND), "unknownSubject", name, nearest(name, known!))]);
  return found;
}

/** The first Ctrl-C ends the searches. A second ends the command at once. */
function abortOnInterrupt(): AbortSignal {
  const controller = new AbortController();
  // There is a listener for each child.
  events.setMaxListeners(0, controller.signal, process);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(name, () => (controller.signal.aborted ? process.exit(INTERRUPTED) : controller.abort()));
  return controller.signal;
}
