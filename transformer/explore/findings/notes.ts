// Words for what could not be done: the cause, and then the way round.
import type { Subject } from "../subject/model.js";
import type { MemberTally, Obstacle, Tally } from "../protocol.js";
import { callText } from "./finding.js";

const maker = (name: string): string => `make = { ${/^[\w$]+$/.test(name) ? name : "TypeName"}: () => … }`;

function explain(obstacle: Obstacle | undefined, className: string | undefined): string {
  const orMaker = className ? `, or build the object with --setup, as in ${maker(className)}` : "";
  switch (obstacle?.cause) {
    case "unmakeable":
      return `it needs a value of type ${obstacle.detail}, which cannot be made. Give a maker with --setup, as in ${maker(obstacle.detail)}.`;
    case "unissued":
      return `it needs a value of type ${obstacle.detail}, and no call gave one. Give a maker with --setup, as in ${maker(obstacle.detail)}.`;
    case "rule":
      return `every call broke ${obstacle.detail}. Give a maker for its argument with --setup${orMaker}.`;
    case "invalid":
      return `the object already broke ${obstacle.detail} before it. Check its initial state${orMaker}.`;
    case "broke":
      return `it broke ${obstacle.detail}. Mend the maker.`;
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

const ran = ({ completed, failed }: MemberTally): boolean => completed + failed > 0;

/** Why nothing of a subject ran, if nothing did. */
export function whySkipped(subject: Subject, { members }: Tally): string | undefined {
  const isInstanceMaker = (name: string): boolean =>
    name === `make.${subject.name}` || subject.callables.some((each) => each.own && each.makes && each.name === name);
  if ([...members].some(([name, member]) => ran(member) && (isInstanceMaker(name) || !name.startsWith("make."))))
    return undefined;
  const failedMaker = [...members].find(([name, member]) => name.startsWith("make.") && !ran(member));
  const [name, member] = failedMaker ?? [...members].find(([each]) => !subject.instance || isInstanceMaker(each)) ?? [];
  if (name === undefined)
    return `It has no public constructor or factory. Give a maker with --setup, as in ${maker(subject.name)}.`;
  return `${callText(subject, name)} never completed: ${explain(member!.obstacle, subject.instance?.name)}`;
}

/** One line for each cause, with the members that it kept from ever completing. */
export function memberNotes(subject: Subject, { members }: Tally, guilty: string[]): string[] {
  const byCause = new Map<string, string[]>();
  const add = (cause: string, name: string): unknown =>
    byCause.set(cause, [...(byCause.get(cause) ?? []), callText(subject, name)]);
  for (const [name, member] of members) {
    if (guilty.includes(name)) continue;
    if (!ran(member)) add(`never completed: ${explain(member.obstacle, subject.instance?.name)}`, name);
    else if (member.obstacle?.cause === "denied")
      add(`did not always complete: ${explain(member.obstacle, undefined)}`, name);
    else if (member.lapsed)
      add(
        `left an object that broke ${member.lapsed} once time had passed. If a timer did that, have it call a public member, which is checked.`,
        name,
      );
    else if (member.overflowed)
      add(`broke ${member.overflowed} only with numbers too great to be exact. To see how, pass --wide.`, name);
    else if (member.pending > 0)
      add("sometimes gave a promise that never settled. Unless it waits for another call, that is a bug.", name);
  }
  return [...byCause].map(([cause, calls]) => `${listed(calls)} ${cause}`);
}

/** `a`, `a and b`, `a, b and c`, and beyond six a count of the rest. */
export function listed(items: string[]): string {
  const shown = items.length > 6 ? [...items.slice(0, 5), `${items.length - 5} more`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}
