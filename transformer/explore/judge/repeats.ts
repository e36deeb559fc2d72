// One bug can show in several subjects: in each subclass that inherits it, and in each class that uses the guilty one.
import { type Finding, type Problem, type Report, callText } from "../report/report.js";

/** The reports of a command, in order. */
export type Reports = { name: string; report: Promise<Report> }[];

/** The report at `index`, with a line in place of each failure that is a finding of another subject. */
export async function withoutRepeats(all: Reports, index: number): Promise<Report> {
  const original = await all[index]!.report;
  const earlier = await Promise.all(all.slice(0, index).map((each) => each.report));
  const report: Report = { ...original, findings: [], doubts: [], gaps: [...original.gaps] };
  for (const finding of original.findings) {
    const owner =
      (await guiltyOne(all, finding, report)) ??
      earlier.find((other) => other.findings.some((each) => isInherited(report, finding, other, each)));
    if (!owner) report.findings.push(finding);
    else
      report.gaps.push(
        `${callText(report.subject!, finding.member)} also shows the bug that is reported for ${owner.name}.`,
      );
  }
  for (const doubt of original.doubts)
    if (!doubt.inArgument || !(await guiltyOne(all, doubt, report))) report.doubts.push(doubt);
  return report;
}

/** The other subject whose own call broke the rule, if that has the same finding. */
async function guiltyOne(all: Reports, { violation }: Problem, report: Report): Promise<Report | undefined> {
  if (!violation || (violation.kind !== "invariant" && violation.kind !== "postcondition")) return undefined;
  const { className, member, validator, check } = violation;
  const name = className ?? member;
  const other = name === report.name ? undefined : await all.find((each) => each.name === name)?.report;
  const isSame = (finding: Finding): boolean =>
    finding.violation?.validator === validator &&
    check !== "sweep" &&
    [finding.member, ...finding.also].includes(member);
  return other?.findings.some(isSame) ? other : undefined;
}

function isInherited(report: Report, finding: Finding, other: Report, earlier: Finding): boolean {
  const place = ({ subject }: Report): string | undefined => subject?.members.get(finding.member)?.declaredIn;
  return (
    [earlier.member, ...earlier.also].includes(finding.member) &&
    earlier.kind === finding.kind &&
    earlier.violation?.validator === finding.violation?.validator &&
    place(report) !== undefined &&
    place(report) === place(other)
  );
}
