// The oracles for calls that are under way together. Each is a function of what a trace says.
import { type Program, type Step, lastCall } from "../program/program.js";
import type { Outcome, Trace, Violation } from "../program/trace.js";
import type { Tally } from "../report/tally.js";

/**
 * The violation by which a step is judged. While other calls are under way an object may be invalid, as it is under a
 * lock. That is a bug only if a synchronous member is called on it, since such a member cannot wait for its turn.
 */
export function violationIn({ violations, passing, started, awaited, ending }: Outcome): Violation | undefined {
  if (violations || !passing) return violations?.[0];
  const isSynchronous = !started && !awaited && ending === "returned";
  return isSynchronous ? passing.find(({ when, check }) => when === "entry" && check === "own") : undefined;
}

/** The call to which the last step's failure is laid. With several under way, that need not be the last to start. */
export function blamedIn({ program: { steps }, outcomes }: Pick<Trace, "program" | "outcomes">): Step | undefined {
  const [last, outcome] = [steps.at(-1), outcomes.at(-1)];
  if (!last || last.kind === "call" || last.kind === "make") return last;
  const { member } = outcome?.violations?.[0] ?? {};
  const { ended = [], stalled = [] } = outcome ?? {};
  const id = (ended.find(({ thrown }) => thrown?.by === "engine") ?? ended.at(-1))?.step;
  const named = steps.findLast((step) => step.kind === "call" && step.started && step.member === member);
  const wanted = last.kind === "invoke" ? last.callee.step : member || outcome?.thrown ? id : (stalled[0] ?? id);
  const step = named ?? steps.find((each) => each.id === wanted);
  return step?.kind === "call" ? step : lastCall(steps);
}

/** Whether a program ends with a call that nothing can let go on. One at a time, such a call may be waiting for the next. */
export function endsInStall({ program, outcomes }: Trace, at: number): boolean {
  if (program.schedule !== "overlap" || !outcomes[at]!.stalled) return false;
  return outcomes.slice(at + 1).every(({ ending }) => ending === "skipped");
}

/** The same steps with each call left to end before the next. If that stalls too, the overlap was not the cause. */
export function oneAtATime(program: Program): Program {
  const pause: Step = { id: -1, kind: "wait", ms: 0 };
  const steps = program.steps.flatMap((step) => (step.kind === "call" && step.started ? [step, pause] : step));
  return { ...program, schedule: "serial", steps };
}

/** The members whose calls nothing could let go on when a program ended. */
export function stalledIn({ program, outcomes }: Pick<Trace, "program" | "outcomes">): string[] {
  const { stalled = [] } = outcomes.findLast(({ ending }) => ending !== "skipped") ?? {};
  return program.steps.flatMap((step) => (step.kind === "call" && stalled.includes(step.id) ? step.member : []));
}

/** A member that stalls when calls come one at a time, as a lock's `acquire` does, is meant to wait. */
export const isMeantToWait = ({ members }: Tally, member: string): boolean => !!members.get(member)?.pending;

/** Whether calls overlapped that a real lock, in place of a stub, might have kept apart. */
export function restsOnLock({ program, outcomes }: Trace): boolean {
  if (program.schedule !== "overlap" || !outcomes.some(({ locked }) => locked)) return false;
  return outcomes.filter(({ started }) => started).length > 1;
}
