// What a search did not try, in words: the cause, and then the way round.
import { type Coverage, callText, listed } from "../report/report.js";
import type { MemberTally, Obstacle, Tally } from "../report/tally.js";
import { type Branch, isWithin } from "../run/instrument.js";
import { lacksTag } from "../subject/contracts.js";
import type { Subject } from "../subject/model.js";
import type { Lack } from "../values/drawing.js";
import { isName, quote } from "../values/kind.js";

/** Below these, for a subject and for one of its members, the calls are too few to tell. */
const [FEWEST_CALLS, FEWEST_COMPLETED] = [100, 5];

const maker = (name: string, aim?: string): string =>
  `make = { ${isName(name) ? name : aim ? quote(aim) : "TypeName"}: () => … }`;

function explainLack({ type, cause, unissued, aim }: Lack): string {
  const why = unissued ? "and no call gave one" : `which cannot be made${cause ? `, since ${cause}` : ""}`;
  return `a value of type ${type}, ${why}. Give a maker with --setup, as in ${maker(type, aim)}.`;
}

function explain(obstacle: Obstacle | undefined, className: string | undefined): string {
  const orMaker = className ? `, or build the object with --setup, as in ${maker(className)}` : "";
  switch (obstacle?.cause) {
    case "lack":
      return `it needs ${explainLack(obstacle.lack)}`;
    case "rule":
      return `every call broke ${obstacle.detail}. Give a maker for its argument with --setup${orMaker}.`;
    case "stub":
      return `no stub kept ${obstacle.detail}. Export a class that implements its interface, or give a maker with --setup.`;
    case "invalid":
      return `the object already broke ${obstacle.detail} before it. Check its initial state${orMaker}.`;
    case "denied":
      return "it writes files, starts processes or loads native code, which is denied. If that is safe here, pass --allow-io.";
    case "pending":
      return "its promise never settled. If it waits for something outside, give a fake with --setup.";
    case "threw":
      return `it threw ${obstacle.detail}. If it needs other arguments, narrow their types, or give a maker with --setup.`;
    default:
      return "it was never reached. Raise --calls or --time.";
  }
}

const ran = ({ completed, failed }: MemberTally): number => completed + failed;
const isMaker = (name: string): boolean => name.startsWith("make.");

/** Why nothing of a subject ran, if nothing did. */
export function whySkipped(subject: Subject, { members }: Tally): string | undefined {
  const makesInstance = (name: string): boolean =>
    name === `make.${subject.name}` || subject.callables.some((each) => each.own && each.makes && each.name === name);
  if ([...members].some(([name, member]) => ran(member) > 0 && (makesInstance(name) || !isMaker(name))))
    return undefined;
  const failedMaker = [...members].find(([name, member]) => isMaker(name) && ran(member) === 0);
  const [name, member] = failedMaker ?? [...members].find(([each]) => !subject.instance || makesInstance(each)) ?? [];
  if (name === undefined)
    return `It has no public constructor or factory. Give a maker with --setup, as in ${maker(subject.name)}.`;
  return `${callText(subject, name)} never completed: ${explain(member!.obstacle, subject.instance?.name)}`;
}

/** The `gaps` and `notes` of a report, with one line for each cause. Nothing is said of the members in `excepted`. */
export function gapsIn(
  subject: Subject,
  tally: Tally,
  excepted: string[],
  overlap = false,
): { gaps: string[]; notes: string[] } {
  const members = [...tally.members].filter(([name]) => !excepted.includes(name));
  const linesFor = (causeOf: (member: MemberTally, name: string) => string | false): string[] => {
    const byCause = new Map<string, string[]>();
    for (const [name, member] of members) {
      const cause = causeOf(member, name);
      if (cause) byCause.set(cause, [...(byCause.get(cause) ?? []), callText(subject, name)]);
    }
    return [...byCause].map(([cause, calls]) => `${listed(calls)} ${cause}`);
  };
  const isShort = tally.calls < FEWEST_CALLS;
  const gaps = linesFor((member, name) => {
    const isDenied = member.obstacle?.cause === "denied";
    if (ran(member) === 0 || (isDenied && member.completed === 0))
      return `never completed: ${explain(member.obstacle, subject.instance?.name)}`;
    if (isDenied) return `did not always complete: ${explain(member.obstacle, undefined)}`;
    const isRare = !isShort && !isMaker(name) && name !== "constructor" && ran(member) < FEWEST_COMPLETED;
    return isRare && "completed too seldom to tell. Raise --calls or --time, or give a maker with --setup.";
  });
  const isExplained = ({ type }: Lack): boolean =>
    members.some(([, each]) => ran(each) === 0 && each.obstacle?.cause === "lack" && each.obstacle.lack.type === type);
  const lacks = new Map(tally.lacks.filter((lack) => !isExplained(lack)).map((lack) => [lack.type, lack]));
  for (const lack of lacks.values()) gaps.push(`No call was given ${explainLack(lack)}`);
  gaps.push(...(subject.unheld ?? []).map(lacksTag));
  if (isShort && members.length > 0)
    gaps.push(`Fewer than ${FEWEST_CALLS} calls are too few to tell. Raise --calls or --time.`);
  // A subject that waits for something real gets no overlap with any budget, and has a line of its own.
  else if (overlap && !isShort && tally.metAsync && !tally.overlapped && !tally.waitedForReal)
    gaps.push("The search ended before any calls were made to overlap. Raise --calls or --time.");

  const pending = "sometimes gave a promise that never settled. Unless it waits for another call, that is a bug.";
  return { gaps, notes: linesFor((member) => ran(member) > 0 && member.pending > 0 && pending) };
}

/** `branches` are those of all subjects, by number. */
export function coverageOf({ spans }: Subject, branches: Branch[], tally: Tally): Coverage {
  const own = [...branches.entries()].filter(([, branch]) => isWithin(branch, spans));
  const missed = own.flatMap(([number, branch]) => (tally.branches.has(number) ? [] : branch));
  const files = [...new Set(missed.map(({ file }) => file))].map((file) => {
    const lines: Branch["lines"][] = [];
    const inOrder = missed.filter((branch) => branch.file === file).sort((a, b) => a.at - b.at);
    for (const [first, last] of inOrder.map((branch) => branch.lines)) {
      const previous = lines.at(-1);
      if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
      else lines.push([first, last]);
    }
    return { file, lines };
  });
  return { ran: own.length - missed.length, total: own.length, missed: files };
}
