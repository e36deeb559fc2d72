import type { ViolationError } from "./violation-error.js";

export interface Settings {
  /** Called in place of throwing, once each time that an object goes from valid to invalid. */
  onViolation?: ((error: ViolationError) => void) | undefined;
  /** With `"allow"`, a call that finds its object invalid runs with no invariant checked. The default is `"report"`. */
  alreadyInvalid?: "report" | "allow" | undefined;
  /** Checks every early call on an object, and later ones ever more rarely. */
  sampling?: boolean | undefined;
  /** The calls to check in full and report the changes of: `all`, `Graph`, `Graph.addEdge`, `Graph:120-127`. */
  explain?: string | boolean | undefined;
  /** Runs its callback so that a reactive library does not track what it reads. MobX's and Preact's `untracked` fit. */
  untracked?: ((callback: () => void) => unknown) | undefined;
}

/** Names some calls: those of a class (any, if `name` is `all`), narrowed to a member or to a range of call numbers. */
export interface Selector {
  name: string;
  member: string | undefined;
  from: number;
  to: number;
}

export interface CurrentSettings extends Pick<Settings, "onViolation" | "untracked"> {
  sampling: boolean;
  explain: Selector[];
  alreadyInvalid: "report" | "allow";
}

export const settings: CurrentSettings = {
  onViolation: undefined,
  sampling: false,
  explain: [],
  untracked: undefined,
  alreadyInvalid: "report",
};

/**
 * The flags that every check reads. V8 takes a property for a constant until it is first written, so a program that
 * never changes one pays nothing for it. Write one only to change it.
 */
export const switches = {
  /** A condition or `onViolation` is running, so checks are off. */
  paused: false,
  /** Invariants cannot be run directly, because a setting is in use or `untracked` below is on. */
  indirect: false,
  /** A reactive library is in use, so checks must run where it does not track their reads. */
  untracked: false,
};

/** Runs `action` with checks off. */
export function whilePaused<T>(action: () => T): T {
  const { paused } = switches;
  switches.paused = true;
  try {
    return action();
  } finally {
    switches.paused = paused;
  }
}
