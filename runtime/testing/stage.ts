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
  /** All that started calls have thrown or rejected with. It comes from the code under test, even if it is an assertion. */
  refusals: Set<unknown>;
  /** The errors that the helpers have thrown because they were used wrongly. */
  misuses: Error[];
}

export const emptyStage = (): Stage => ({
  gates: [],
  started: 0,
  phase: "test",
  violations: [],
  refusals: new Set(),
  misuses: [],
});

/** `race` sets a new one, so that a call which an earlier test left waiting does not count. */
export const current = { stage: emptyStage() };
