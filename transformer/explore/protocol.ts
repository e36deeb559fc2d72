// What the command and its child processes say to each other. Each message is one line.
import v8 from "node:v8";
import type { Kind } from "../../runtime/base/types.js";
import type { Subject } from "./subject/model.js";
import type { Outcome, Program } from "./program.js";

/** The file descriptors of a child: a pipe for messages, and the file in which it notes each step before it runs. */
export const [CHANNEL, JOURNAL] = [3, 4];

/** The first message to a child. */
export interface Job {
  subject: Subject;
  /** The bundle, and the file that each of its `modules` imports. */
  code: string;
  files: string[];
  setup: string | undefined;
  allowIo: boolean;
}

export interface SearchRequest {
  seed: number;
  /** Runs are numbered, and a search that follows a crash goes on where that one ended. */
  firstRun: number;
  calls: number;
  seconds: number;
  wide: boolean;
  /** The greatest literal to try. */
  largest: number;
  /** The members not to call. */
  without: string[];
  /** From this run on, every step is noted in the journal, however much that slows the search. */
  notedFrom: number;
  /** Each run loads the modules anew. That is slow, and only for code that keeps state outside its objects. */
  reloads: boolean;
}

export type Request = { search: SearchRequest } | { replay: Program; worded: boolean };

/** A broken contract. `className` and `member` are those of the call that broke it, which may be an inner one. */
export interface Violation {
  kind: Kind;
  className: string | undefined;
  member: string;
  validator: string;
  /** The member that the step called. */
  through: string;
  /** The error never reached the step: the subject caught it, or it was thrown in the background. */
  unseen: boolean;
  /** The report, if it was asked for. */
  message?: string;
}

/** A program that was run as far as its first violation. */
export interface Replay {
  program: Program;
  outcomes: Outcome[];
  violation: Violation | undefined;
  usedClock: boolean;
  usedRandom: boolean;
}

export interface MemberTally {
  completed: number;
  rejected: number;
  threw: number;
  pending: number;
  failed: number;
  /** A rule that it broke only once a number had grown too great to be exact. */
  overflowed?: string;
  /** A rule that the object was found to break once time had passed after this member. */
  lapsed?: string;
  /** Why a call last came to nothing. */
  obstacle?: Obstacle;
  /** The members that had always been called before, whenever it changed the object and kept it valid. */
  worksAfter?: Set<string>;
}

export interface Obstacle {
  cause: "unmakeable" | "unissued" | "rule" | "invalid" | "threw" | "denied" | "pending" | "broke";
  /** A type, a rule or an error. */
  detail: string;
}

export interface Tally {
  calls: number;
  members: Map<string, MemberTally>;
  /** For each way to fail, the members that every failing run had called before. */
  failsAfter: Map<string, Set<string>>;
}

export interface Candidate {
  shrunk: Replay;
  /** The steps of the run from which it came, and the calls until the first failure of its kind. */
  shrunkFrom: number;
  foundAfter: number;
}

/** A method or a constructor of an ancestor that has no types. */
export interface Inherited {
  name: string;
  source: string;
}

export type Message =
  | { loaded: Inherited[] }
  | { problem: string }
  | { tally: Tally; done: boolean }
  | { candidate: Candidate }
  | { replayed: Replay };

/** The first line of the journal. The steps of the run follow, a line each, and then a zero byte. */
export interface JournalHead {
  /** It tells one run from the next, though they may have the same steps. */
  serial: number;
  seed: number;
  run: number;
  calls: number;
  /** Whether the steps follow. */
  noted: boolean;
}

/** Names one way to fail. */
export const signatureOf = ({ through, validator }: Violation): string => `${through} ${validator}`;

export const encode = (message: Job | Request | Message): string => `${v8.serialize(message).toString("base64")}\n`;
export const decode = <Expected>(line: string): Expected => v8.deserialize(Buffer.from(line, "base64")) as Expected;
