// One bug can show in several subjects: in each subclass that inherits it, and in each class that uses the guilty one.
import { type Finding, type Report, callText } from "./finding.js";

/** The report at `index`, with a note in place of each finding that belongs to another subject. */
export async function dropRepeats(all: { name: string; report: Promise<Report> }[], index: number): Promise<Report> {
  const report = await all[index]!.report;
  const earlier = await Promise.all(all.slice(0, index).map((each) => each.report));
  const [findings, notes]: [Finding[], string[]] = [[], [...report.notes]];
  for (const finding of report.findings) {
    const { className, member, kind, validator } = finding.replay.violation ?? {};
    const isInner = (kind === "invariant" || kind === "postcondition") && (className ?? member) !== report.name;
    const inner = await all.find(({ name }) => isInner && name === (className ?? member))?.report;
    const owner = inner?.findings.some(
      (each) => each.replay.violation?.validator === validator && [each.member, ...each.also].includes(member!),
    )
      ? inner
      : earlier.find((other) => other.findings.some((each) => isInherited(report, finding, other, each)));
    if (owner)
      notes.push(`${callText(report.subject!, finding.member)} also shows the bug that is reported for ${owner.name}.`);
    else findings.push(finding);
  }
  return { ...report, findings, notes };
}

function isInherited(report: Report, finding: Finding, other: Report, earlier: Finding): boolean {
  const place = ({ subject }: Report): string | undefined => subject?.members.get(finding.member)?.declaredIn;
  return (
    [earlier.member, ...earlier.also].includes(finding.member) &&
    earlier.kind === finding.kind &&
    earlier.replay.violation?.validator === finding.replay.violation?.validator &&
    place(report) !== undefined &&
    place(report) === place(other)
  );
}
