import type { Runner } from "../child/runner.js";
import type { Shape } from "../subject/model.js";
import type { SearchRequest, Tally } from "../protocol.js";
import { emptyTally, memberTally } from "../tally.js";
import { sharedShapes, withoutInternalOverloads } from "./calls.js";
import { type Learnt, learn } from "./learning.js";

/** What lasts from one run to the next. */
export interface Knowledge {
  runner: Runner;
  request: SearchRequest;
  deadline: number;
  tally: Tally;
  makers: Learnt[];
  members: Learnt[];
  shared: Set<Shape>;
  /** The members that have been seen to fail, and that a run can do without. */
  guilty: Set<string>;
  /** Whether the subject reads the clock or sets timers. */
  usesClock: boolean;
  /** The huge numbers that a new instance holds, such as a limit. Any other has come from growth. */
  initialNumbers: Set<unknown>;
}

export function createKnowledge(runner: Runner, request: SearchRequest, deadline: number): Knowledge {
  const { callables, instance, standalone } = runner.subject;
  const usable = (indexes: number[]): Learnt[] =>
    indexes
      .map((index) => learn(callables[index]!, index))
      .filter(({ callable }) => !request.without.includes(callable.name));
  const makers = runner.loaded.make.has(instance?.name ?? "") ? [] : usable(instance?.makers ?? []);
  const members = withoutInternalOverloads(usable([...(instance?.members ?? []), ...standalone]));
  const tally = emptyTally();
  for (const { callable } of [...makers, ...members]) memberTally(tally, callable.name);
  const overloaded = (member: Learnt): boolean =>
    members.some((other) => other !== member && other.callable.name === member.callable.name);
  const shared = sharedShapes(members.filter((member) => !overloaded(member)));
  return {
    runner,
    request,
    deadline,
    tally,
    makers,
    members,
    shared,
    guilty: new Set(),
    usesClock: false,
    initialNumbers: new Set(),
  };
}

/** Notes that a member has failed. If no other can change the object without it, runs must go on calling it. */
export function blame({ guilty, tally }: Knowledge, name: string): void {
  const isDispensable = [...tally.members].some(
    ([other, { worksAfter }]) => other !== name && worksAfter?.has(name) === false,
  );
  if (isDispensable) guilty.add(name);
}
