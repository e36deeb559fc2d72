// A report as `--json` prints it.
import { relativePath } from "../../files/paths.js";
import { detailLines } from "./details.js";
import { type Doubt, type Finding, type Report, verdictOf } from "./report.js";
import { printed } from "./setting.js";

export function asJson(report: Report): object {
  const { name, file, skipped, ownError, tally, findings, doubts, coverage, subject } = report;
  const notes = [...report.gaps, ...report.notes];
  const shown = (path: string): string => relativePath(process.cwd(), path);
  const described = (problem: Finding | Doubt): object => ({
    member: problem.member,
    message: [problem.headline, ...detailLines(subject!, problem)].join("\n  "),
    steps: printed(subject!, problem.example),
  });
  return {
    name,
    file: shown(file),
    verdict: verdictOf(report),
    calls: tally.calls,
    skipped,
    error: ownError,
    members: [...tally.members]
      .filter(([member]) => !member.startsWith("make."))
      .map(([member, { completed, rejected, threw }]) => ({ name: member, completed, rejected, threw })),
    branches: coverage && { ...coverage, missed: coverage.missed.map((each) => ({ ...each, file: shown(each.file) })) },
    findings: findings.map((finding) => ({
      kind: finding.kind,
      ...described(finding),
      others: finding.others.map((other) => printed(subject!, other)),
    })),
    doubts: doubts.map((doubt) => ({ ...described(doubt), assumption: doubt.assumption })),
    notes: notes.length > 0 ? notes : undefined,
  };
}
