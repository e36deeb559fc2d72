import type { Gate } from "./gate.js";

/** What the helpers of one test share. */
export interface Stage {
  gates: Gate[];
  /** How many started calls have not ended. */
  started: number;
  /** What is running: the test's own code, a call that `start` makes, or whatever goes on during a pause. */
  phase: "test" | "start" | "pause";
  /** The violations with which started calls have rejected, for the next pause to throw. */
  violations: unknown[];
}

export const emptyStage = (): Stage => ({ gates: [], started: 0, phase: "test", violations: [] });

/** `race` sets a new one, so that a call which an earlier test left waiting does not count. */
export const current = { stage: emptyStage() };
