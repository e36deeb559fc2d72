import type { Subject } from "../subject/model.js";
import { type Doubt, type Finding, callText, listed } from "./report.js";

const LABEL_WIDTH = 9;

/** The lines that follow a program, each with a label or else going on from the one above. */
export function detailLines(subject: Subject, problem: Finding | Doubt): string[] {
  const { details, violation, example } = problem;
  const also = "also" in problem ? problem.also.map((member) => callText(subject, member)) : [];
  const notes = [
    violation?.caught && "the error never reaches the caller: the code catches it, or throws it in the background",
    example.chance.length > 0 && "it depends on chance, which the program's first lines seed",
    example.needsDate && "it depends on the date, which the program's first lines set",
  ].filter((note) => typeof note === "string");
  const all = [
    ...details,
    { label: "also", lines: also.length > 0 ? [`through ${listed(also)}`] : [] },
    { label: "note", lines: notes },
  ];
  return all.flatMap(({ label, lines }) =>
    lines.map((line, index) => (index === 0 ? `${label}: ` : "").padEnd(LABEL_WIDTH) + line),
  );
}
