// A hang or a crash is shrunk from outside, since each program that still fails takes its process with it.
import type { Subject } from "../subject/model.js";
import type { Child, Death } from "../processes/child.js";
import { type Launcher, isDeath, launch, replayIn, withFreshChild } from "../processes/session.js";
import type { Outcome, Program, Step } from "../program.js";
import { shrink } from "../shrink/shrink.js";
import { type Finding, callText } from "./finding.js";

/** The seconds that a step may take: in the search, while shrinking, and in the replay that decides. */
export const LIMITS = { search: 1, shrinking: 0.1, deciding: 2 };
const SHRINK_MS = 2500;

/** The last call of a program. Work that goes wrong while time passes is laid to the call before. */
export function lastCall({ steps }: Program): Step | undefined {
  return steps.findLast(({ kind }) => kind === "call" || kind === "make");
}

export function memberOf({ callables }: Subject, step: Step | undefined): string {
  return step?.kind === "call" ? callables[step.callable]!.name : step?.kind === "make" ? `make.${step.name}` : "";
}

export async function confirmDeath(launcher: Launcher, death: Death): Promise<Omit<Finding, "foundAfter"> | undefined> {
  const { subject } = launcher.job;
  const shrunk = await shrinkDeath(launcher, death);
  for (const { program } of new Set([shrunk, death])) {
    const ending = await withFreshChild(launcher, (child) => replayIn(child, program, LIMITS.deciding));
    if (launcher.signal.aborted || !isDeath(ending)) continue;
    const { steps } = ending.program;
    const start = { ...program, steps: steps.slice(0, -1) };
    const before = await withFreshChild(launcher, (child) => replayIn(child, start, LIMITS.deciding));
    if (!before || isDeath(before) || steps.length === 0) continue;

    const { kind, cause, exitCode } = ending;
    const member = memberOf(subject, lastCall(ending.program));
    const who =
      steps.at(-1)!.kind === "wait" ? `Work that ${callText(subject, member)} left behind` : callText(subject, member);
    const outcomes = [...before.outcomes, outcomeOf(subject, steps.at(-1)!)];
    const replay = { ...before, program: ending.program, outcomes, usedClock: before.usedClock };
    return {
      kind,
      member,
      headline: `${who} ${cause}`,
      details: [],
      replay,
      exitCode,
      also: [],
      shrunkFrom: death.program.steps.length,
    };
  }
  return undefined;
}

async function shrinkDeath(launcher: Launcher, death: Death): Promise<Death> {
  const { subject } = launcher.job;
  const until = performance.now() + SHRINK_MS;
  let child: Child | string | undefined;
  const fails = async (program: Program): Promise<Death | undefined> => {
    if (typeof child !== "object" || !child.alive) child = await launch(launcher);
    const ending = typeof child === "string" ? undefined : await replayIn(child, program, LIMITS.shrinking);
    return isDeath(ending) && ending.program.steps.length > 0 ? ending : undefined;
  };
  const shrunk = await shrink(subject, death, fails, () => performance.now() > until || launcher.signal.aborted);
  if (typeof child === "object") await child.stop();
  return shrunk;
}

function outcomeOf({ callables }: Subject, step: Step): Outcome {
  const { isAsync = false, isGenerator } = step.kind === "call" ? callables[step.callable]! : {};
  return { status: "failed", awaited: isAsync, drained: isGenerator ? { async: isAsync, whole: false } : undefined };
}
