// Reports for a person.
import { printable } from "../../diagnostics/diagnostic.js";
import { detailLines } from "../../explore/report/details.js";
import { type Doubt, type Example, type Finding, type Report, verdictOf } from "../../explore/report/report.js";
import { printed } from "../../explore/report/setting.js";
import { count, paint, print, shownPath } from "../terminal.js";

export const calls = (amount: number): string => `${amount.toLocaleString("en-US")} ${amount === 1 ? "call" : "calls"}`;

/** The most ranges of lines that are listed for a file. JSON has them all. */
const MOST_RANGES = 20;

/** Whether a report has programs, which are set off by blank lines. */
export const hasPrograms = (report: Report | undefined): boolean =>
  !!report && report.findings.length + report.doubts.length > 0;

/** `repeat` holds the flags that make the same search again. */
export function showReport(report: Report, repeat: string): void {
  const { name, file, skipped, findings, doubts, gaps, notes, tally, seconds, coverage } = report;
  const [verdict, place] = [verdictOf(report), paint("dim", shownPath(file))];
  for (const finding of findings) showFinding(report, finding, repeat);
  if (skipped) print(`${paint("yellow", "?")} ${printable(name)} was not explored  ${place}\n${wrapped(skipped)}`);
  else if (verdict !== "broken") {
    const branches = coverage?.total ? `, ${coverage.ran} of ${count(coverage.total, "branch", "branches")}` : "";
    const mark = verdict === "clean" ? paint("green", "✓") : paint("yellow", "?");
    print(
      `${mark} ${printable(name)}  ${paint("dim", `${calls(tally.calls)} in ${seconds.toFixed(1)} s${branches}`)}  ${place}`,
    );
    for (const missed of coverage?.missed ?? []) {
      const ranges = missed.lines.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
      const rest = ranges.length > MOST_RANGES ? [`and ${ranges.length - MOST_RANGES} more`] : [];
      print(wrapped(`never ran: ${shownPath(missed.file)}:${[...ranges.slice(0, MOST_RANGES), ...rest].join(", ")}`));
    }
  }
  for (const note of [...gaps, ...notes]) print(wrapped(note, `${paint("yellow", "!")} `));
  if (hasPrograms(report) && (findings.length === 0 || gaps.length + notes.length > 0)) print();
  for (const doubt of doubts) showDoubt(report, doubt);
}

function showProgram({ subject }: Report, example: Example): void {
  print();
  for (const line of printed(subject!, example)) print(`    ${paint("cyan", line)}`);
  print();
}

function showFinding(report: Report, finding: Finding, repeat: string): void {
  const { headline, example, others, foundAfter, shrunkFrom } = finding;
  print(`${paint("red", "✗")} ${paint("bold", printable(headline))}`);
  showProgram(report, example);
  for (const line of detailLines(report.subject!, finding)) print(`  ${printable(line)}`);
  const shrunk = shrunkFrom > example.program.steps.length ? ` and shrunk from ${shrunkFrom}` : "";
  print(`  ${paint("dim", `found after ${calls(foundAfter)}${shrunk}; repeat with ${repeat}`)}\n`);
  for (const other of others) {
    print("  This breaks the same rule:");
    showProgram(report, other);
  }
}

function showDoubt(report: Report, doubt: Doubt): void {
  print(`  ${paint("yellow", "?")} ${paint("bold", printable(doubt.headline))}`);
  showProgram(report, doubt.example);
  for (const line of detailLines(report.subject!, doubt)) print(`  ${printable(line)}`);
  print(`${wrapped(doubt.assumption)}\n`);
}

/** Indented, and broken at spaces to fit a terminal. */
function wrapped(text: string, mark = ""): string {
  const width = Math.max(40, (process.stdout.columns ?? Infinity) - 5);
  const lines =
    width === Infinity
      ? [printable(text)]
      : printable(text).match(new RegExp(`\\S(.{0,${width - 1}}(?= |$)|\\S*)`, "g"))!;
  return `  ${mark}${lines.join(mark ? "\n    " : "\n  ")}`;
}

export function summary(reports: Report[], interrupted: boolean): string {
  if (reports.length === 0)
    return 'Nothing to explore: no class or function here has a contract. "validated-by list" shows what does.';
  const having = (verdict: string): number => reports.filter((report) => verdictOf(report) === verdict).length;
  const [unsure, skipped] = [having("unsure"), having("skipped")];
  const findings = reports.flatMap((report) => report.findings).length;
  const total = reports.reduce((sum, { tally }) => sum + tally.calls, 0);
  const found = findings > 0 ? paint("red", count(findings, "finding")) : "No findings";
  const rest = (unsure > 0 ? `; ${unsure} unsure` : "") + (skipped > 0 ? `; ${skipped} not explored` : "");
  return `${interrupted ? "Interrupted. " : ""}${found} in ${count(reports.length - skipped, "subject")} after ${calls(total)}${rest}.`;
}
