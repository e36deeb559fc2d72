// Reports for a person, and as JSON.
import { printable } from "../../diagnostics/diagnostic.js";
import { type Finding, type Report, callText } from "../../explore/findings/finding.js";
import { listed } from "../../explore/findings/notes.js";
import { programSource } from "../../explore/report/source.js";
import { relativePath } from "../../paths.js";
import { count, paint, print, shownPath } from "../terminal.js";

export const calls = (amount: number): string => `${amount.toLocaleString("en-US")} ${amount === 1 ? "call" : "calls"}`;

/** `repeat` holds the flags that make the same search again. */
export function showReport(report: Report, repeat: string): void {
  const { name, file, skipped, findings, notes, tally, seconds } = report;
  const place = paint("dim", shownPath(file));
  for (const finding of findings) showFinding(report, finding, repeat);
  if (skipped) print(`${paint("yellow", "?")} ${printable(name)} was not explored  ${place}\n${wrapped(skipped)}`);
  else if (findings.length === 0)
    print(
      `${paint("green", "✓")} ${printable(name)}  ${paint("dim", `${calls(tally.calls)} in ${seconds.toFixed(1)} s`)}  ${place}`,
    );
  for (const note of notes) print(wrapped(note, `${paint("yellow", "!")} `));
  if (notes.length > 0 && findings.length > 0) print();
}

function showFinding(report: Report, finding: Finding, repeat: string): void {
  const { headline, replay, foundAfter, shrunkFrom } = finding;
  print(`${paint("red", "✗")} ${paint("bold", printable(headline))}\n`);
  for (const line of programSource(report.subject!, replay).lines) print(`    ${paint("cyan", line)}`);
  print();
  for (const line of detailsOf(report, finding)) print(`  ${line.split("\n").map(printable).join("\n")}`);
  const shrunk = shrunkFrom > replay.program.steps.length ? ` and shrunk from ${shrunkFrom}` : "";
  print(`  ${paint("dim", `found after ${calls(foundAfter)}${shrunk}; repeat with ${repeat}`)}\n`);
}

function detailsOf({ subject }: Report, { details, also, replay }: Finding): string[] {
  const labelled = (label: string, text: string): string => `${label}:`.padEnd(9) + text;
  return [
    // A violation's own report has wider labels.
    ...details.map((line) =>
      line.replace(/^(\w+): +/, (_, label: string) => labelled(label, "")).replaceAll("\n  ", "\n"),
    ),
    ...(also.length > 0
      ? [labelled("also", `through ${listed(also.map((member) => callText(subject!, member)))}`)]
      : []),
    ...(replay.usedRandom ? [labelled("note", "it depends on Math.random(), which the test from --write fixes")] : []),
  ];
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
  const explored = reports.filter(({ skipped }) => !skipped).length;
  const findings = reports.flatMap((report) => report.findings).length;
  const total = reports.reduce((sum, { tally }) => sum + tally.calls, 0);
  const found = findings > 0 ? paint("red", count(findings, "finding")) : "No findings";
  const rest = explored < reports.length ? `; ${reports.length - explored} not explored` : "";
  return `${interrupted ? "Interrupted. " : ""}${found} in ${count(explored, "subject")} after ${calls(total)}${rest}.`;
}

export function asJson(report: Report): object {
  const { name, file, skipped, tally, findings, notes, subject } = report;
  return {
    name,
    file: relativePath(process.cwd(), file),
    calls: tally.calls,
    skipped,
    members: [...tally.members]
      .filter(([member]) => !member.startsWith("make."))
      .map(([member, { completed, rejected, threw }]) => ({ name: member, completed, rejected, threw })),
    findings: findings.map((finding) => ({
      kind: finding.kind,
      member: finding.member,
      message: [finding.headline, ...detailsOf(report, finding)].join("\n  "),
      steps: programSource(subject!, finding.replay).lines,
    })),
    notes: notes.length > 0 ? notes : undefined,
  };
}
