// Records which branches of the user's code run. instrument.ts puts the calls into the code.

/** The global through which instrumented code reports. */
export const PROBE = "__validatedByBranch";

export interface BranchLog {
  /** For each branch, 1 if it has ever run. */
  ran: Uint8Array;
  /** While it is set, each branch that runs is also added to it. */
  recent: Set<number> | undefined;
}

export function installProbe(count: number): BranchLog {
  const log: BranchLog = { ran: new Uint8Array(count), recent: undefined };
  const enter = (branch: number): void => {
    log.ran[branch] = 1;
    log.recent?.add(branch);
  };
  // Each test gives its value back, so that it can stand in an expression.
  const probe = {
    enter,
    either: (branch: number, value: unknown) => (enter(value ? branch : branch + 1), value),
    truthy: (branch: number, value: unknown) => (value && enter(branch), value),
    falsy: (branch: number, value: unknown) => (value || enter(branch), value),
    nullish: (branch: number, value: unknown) => (value ?? enter(branch), value),
  };
  Object.defineProperty(globalThis, PROBE, { value: Object.freeze(probe) });
  return log;
}
