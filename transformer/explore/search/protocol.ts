// What the command and its child processes say to each other.
import type { Failed } from "../judge/judge.js";
import type { Program } from "../program/program.js";
import type { Trace } from "../program/trace.js";
import type { Tally } from "../report/tally.js";
import type { Modules } from "../run/load.js";
import type { Inherited } from "../subject/model.js";
import type { Limits } from "../values/drawing.js";

/** The first message to a child. */
export interface Job extends Modules {
  allowIo: boolean;
  /** How many branches have probes. */
  branches: number;
}

export interface SearchRequest extends Limits {
  seed: number;
  /** Runs are numbered, and a search that follows a crash goes on where that one ended. */
  firstRun: number;
  calls: number;
  seconds: number;
  /** Calls may start before others have ended. */
  overlap: boolean;
  /** From this run on, every step is noted in the journal, however much that slows the search. */
  notedFrom: number;
  /** Each run loads the modules anew. That is slow, and only for code that keeps state outside its objects. */
  reloads: boolean;
}

export interface ReplayRequest {
  program: Program;
  /** Each violation is to have its report. */
  worded?: boolean;
  /** The modules are first loaded anew. */
  reloads?: boolean;
}

export type Request = Job | { search: SearchRequest } | { replay: ReplayRequest };

/** The smallest program so far that fails in one way. It has yet to do so in a fresh process. */
export interface Candidate extends Failed {
  /** Programs of another form that fail in the same way. */
  others: Failed[];
  /** The steps of the run from which it came, and the calls until the first failure of its kind. */
  shrunkFrom: number;
  foundAfter: number;
}

export type Message =
  | { loaded: { inherited: Inherited[]; makers: string[] } }
  /** Why the user's code cannot be loaded. */
  | { refusal: string }
  /** The stack of an error in the explorer itself. */
  | { ownError: string }
  | { tally: Tally; done: boolean }
  | { candidate: Candidate }
  | { replayed: Trace };
