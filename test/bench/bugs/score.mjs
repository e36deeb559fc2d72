// Explores a project of the benchmark on one seed, and says what became of each subject.
import path from "node:path";
import { exploreAsJson } from "../command.mjs";

/** Explores one folder, and gives each file's subject by the file's name. */
async function subjectsIn(root, folder, names, { cli, args }) {
  if (names.length === 0) return {};
  const { report, status, errors } = await exploreAsJson(cli, root, [folder, ...args]);
  if (errors || status > 1) console.error(`explore ${folder} ended with status ${status}\n${errors}`);
  const subjectOf = (name) => {
    const subjects = report.subjects.filter(({ file }) => path.basename(file, ".ts") === name);
    if (subjects.length === 1) return { doubts: [], ...subjects[0] };
    throw new Error(
      `${folder}/${name}.ts gave ${subjects.length} subjects, not one: ${JSON.stringify(report.diagnostics)}`,
    );
  };
  return Object.fromEntries(names.map((name) => [name, subjectOf(name)]));
}

export const QUIET_OUTCOMES = ["stall", "doubt", "unsure", "skipped", "clean"];

/** A doubt has no kind in the JSON, so only its message tells that it is about a call that never settles. */
const isStall = ({ message }) => /never settle/.test(message);

/** What a subject with no finding came to. A build that gives no `verdict` has only "clean" and "skipped". */
function quietOutcome({ doubts, skipped, verdict = "clean" }) {
  if (skipped) return "skipped";
  if (doubts.some(isStall)) return "stall";
  return doubts.length > 0 ? "doubt" : verdict;
}

/** A finding or a stall is the bug only if the fixed release has none of its kind in that member. */
function bugOutcome(broken, fixed) {
  const isShared = ({ kind, member }) => fixed.findings.some((other) => other.kind === kind && other.member === member);
  if (broken.findings.length > 0) return broken.findings.every(isShared) ? "other" : "found";
  const stallsWhenFixed = ({ member }) => fixed.doubts.some((other) => isStall(other) && other.member === member);
  const outcome = quietOutcome(broken);
  return outcome === "stall" && broken.doubts.filter(isStall).every(stallsWhenFixed) ? "other" : outcome;
}

/** Gives `{ name, outcome, subject }` for each of the `bugs`, and for each `correct` subject, fixed releases included. */
export async function score({ root, bugs, correct }, command) {
  const names = bugs.map(({ name }) => name);
  const broken = await subjectsIn(root, "broken", names, command);
  const fixed = await subjectsIn(root, "fixed", names, command);
  const others = await subjectsIn(root, "correct", correct, command);
  return {
    bugs: names.map((name) => ({ name, outcome: bugOutcome(broken[name], fixed[name]), subject: broken[name] })),
    correct: Object.entries({ ...fixed, ...others }).map(([name, subject]) => ({
      name,
      outcome: subject.findings.length > 0 ? "finding" : quietOutcome(subject),
      subject,
    })),
  };
}
