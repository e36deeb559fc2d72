import { type Tally, emptyTally, memberTally } from "../../report/tally.js";
import type { Runner } from "../../run/runner.js";
import type { Made, Shape } from "../../subject/model.js";
import { takesControls } from "../../values/control.js";
import type { Attempts, Lack, Supplies } from "../../values/drawing.js";
import type { SearchRequest } from "../protocol.js";
import { sharedShapes, withoutInternalOverloads } from "./calls.js";
import { type Target, createTarget } from "./learning.js";

/** What a search keeps from one run to the next. */
export interface Knowledge {
  runner: Runner;
  supplies: Supplies;
  request: SearchRequest;
  deadline: number;
  tally: Tally;
  /** The subject's constructors and factories, and the rest of its members. */
  makers: Target[];
  members: Target[];
  /** The shapes that several members take. */
  shared: Set<Shape>;
  attempts: Map<Made, Attempts>;
  /** The members that have been seen to fail, and that a run can do without. */
  guilty: Set<string>;
  /** The members that runs must now favour, since the search would otherwise end before they have had their share. */
  neglected: Target[];
  /** Whether the subject reads the clock or sets timers. */
  usesClock: boolean;
  /** Whether it takes anything that could be slow, fail or abort. */
  takesControls: boolean;
}

export function createKnowledge(runner: Runner, request: SearchRequest, deadline: number): Knowledge {
  const { callables, instance, standalone } = runner.subject;
  const tally = emptyTally();
  const targets = (indexes: number[]): Target[] =>
    indexes.flatMap((index) => {
      const callable = callables[index]!;
      return request.without.includes(callable.name)
        ? []
        : createTarget(callable, index, memberTally(tally, callable.name));
    });
  const makers = runner.loaded.make.has(instance?.name ?? "") ? [] : targets(instance?.makers ?? []);
  const members = withoutInternalOverloads(targets([...(instance?.members ?? []), ...standalone]));
  const isOverloaded = (member: Target): boolean =>
    members.some((other) => other !== member && other.callable.name === member.callable.name);
  return {
    runner,
    supplies: runner.supplies(),
    request,
    deadline,
    tally,
    makers,
    members,
    shared: sharedShapes(members.filter((member) => !isOverloaded(member))),
    attempts: new Map(),
    guilty: new Set(),
    neglected: [],
    usesClock: false,
    takesControls: takesControls(runner.subject),
  };
}

/** Notes that a member has failed. If no other can change the object without it, runs must go on calling it. */
export function blame({ guilty, tally }: Knowledge, name: string): void {
  const isDispensable = [...tally.members].some(
    ([other, { worksAfter }]) => other !== name && worksAfter?.has(name) === false,
  );
  if (isDispensable) guilty.add(name);
}

/** The tally, with the types that were never made and the branches that ran. */
export function tallyOf({ tally, attempts, runner }: Knowledge): Tally {
  const lacks = [...attempts].flatMap(([{ name }, { wanted, given, stoodIn, lack }]): Lack | [] =>
    wanted && given === 0 && !stoodIn && name !== "never"
      ? (lack ?? { type: name, cause: "no call that makes one completed" })
      : [],
  );
  const branches = new Set<number>();
  runner.branches.ran.forEach((ran, branch) => ran && branches.add(branch));
  return { ...tally, lacks, branches, waitedForReal: runner.world.waitedForReal };
}
