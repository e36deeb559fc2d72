// A hang or a crash is shrunk from outside, since each program that still fails takes its process with it.
import { statusOf } from "../../judge/judge.js";
import type { Death } from "../../processes/child.js";
import { type Program, type Step, lastCall, memberOf } from "../../program/program.js";
import { type Outcome, filterTrace } from "../../program/trace.js";
import { type Finding, stepText } from "../../report/report.js";
import type { Subject } from "../../subject/model.js";
import { shrink } from "../shrink/shrink.js";
import { type Launcher, type Session, isDeath, launch, replayIn, withFreshChild } from "./session.js";

/** The seconds that a step may take: in the search, while shrinking, and in the replay that decides. */
export const LIMITS = { search: 1, shrinking: 0.1, deciding: 2 };
const SHRINK_MS = 2500;

export async function confirmDeath(launcher: Launcher, death: Death): Promise<Omit<Finding, "foundAfter"> | undefined> {
  const { subject } = launcher.job;
  const afresh = (program: Program) =>
    withFreshChild(launcher, (child) => replayIn(child, { program }, LIMITS.deciding));
  for (const { program } of new Set([await shrinkDeath(launcher, death), death])) {
    // The journal has every step that was begun, and so also those that were rejected. The earlier ones show which.
    const [earlier, last] = [program.steps.slice(0, -1), program.steps.at(-1)!];
    const start = await afresh({ ...program, steps: earlier });
    if (launcher.signal.aborted || !start || isDeath(start) || start.outcomes.length < earlier.length) continue;
    const before = filterTrace(
      start,
      (outcome, at) => !/rejected|skipped/.test(statusOf(subject, earlier[at]!, outcome)),
    );
    const steps = [...before.program.steps, last];
    const ending = await afresh({ ...program, steps });
    if (launcher.signal.aborted || !isDeath(ending) || ending.program.steps.length < steps.length) continue;

    const { kind, cause, exitCode } = ending;
    const call = lastCall(steps)!;
    const who = last === call ? stepText(subject, call) : `Work that ${stepText(subject, call)} left behind`;
    return {
      kind,
      member: memberOf(call)!,
      headline: `${who} ${cause}`,
      details: [],
      example: { ...before, program: ending.program, outcomes: [...before.outcomes, outcomeOf(subject, last)] },
      others: [],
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
  let child: Session | string | undefined;
  const fails = async (program: Program): Promise<Death | undefined> => {
    if (typeof child !== "object" || !child.alive) child = await launch(launcher);
    const ending = typeof child === "string" ? undefined : await replayIn(child, { program }, LIMITS.shrinking);
    return isDeath(ending) && lastCall(ending.program.steps) ? ending : undefined;
  };
  const shrunk = await shrink(subject, death, fails, () => performance.now() > until || launcher.signal.aborted);
  if (typeof child === "object") await child.stop();
  return shrunk;
}

/** A call that never returns shows nothing of itself, so its source has to tell how to print it. */
function outcomeOf({ callables }: Subject, step: Step): Outcome {
  const { isAsync = false, isGenerator } = step.kind === "call" ? callables[step.callable]! : {};
  return { ending: "threw", awaited: isAsync, drained: isGenerator ? { async: isAsync, whole: false } : undefined };
}
