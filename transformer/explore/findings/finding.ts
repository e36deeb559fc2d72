import type { Subject } from "../subject/model.js";
import type { Replay, Tally } from "../protocol.js";
import { emptyTally } from "../tally.js";

/** A bug, with a program that has shown it in a fresh process. */
export interface Finding {
  kind: "violation" | "hang" | "crash";
  /** What the program's last call calls. */
  member: string;
  headline: string;
  /** Further lines of the report, each with its label. */
  details: string[];
  replay: Replay;
  /** The status with which the code asked to exit, if it did. */
  exitCode?: number;
  /** Other members through which it seems to show. */
  also: string[];
  foundAfter: number;
  shrunkFrom: number;
}

/** What came of exploring one subject. */
export interface Report {
  name: string;
  file: string;
  subject: Subject | undefined;
  /** Why nothing of it ran, and the way round. */
  skipped: string | undefined;
  tally: Tally;
  seconds: number;
  findings: Finding[];
  /** What could not be done, each with the cause and the way round. */
  notes: string[];
}

export function emptyReport({ name, file }: Pick<Subject, "name" | "file">, skipped?: string): Report {
  return { name, file, subject: undefined, skipped, tally: emptyTally(), seconds: 0, findings: [], notes: [] };
}

/** As a report names a call: `Cache.get()`, `new Cache()`, `Cache.size` or `clamp()`. */
export function callText({ name: owner, callables }: Subject, member: string): string {
  const form = callables.find(({ name, own }) => own && name === member)?.form;
  if (member.startsWith("make.") || form === "function") return `${member}()`;
  if (member === "constructor") return `new ${owner}()`;
  return `${owner}${member.startsWith("[") ? "" : "."}${member}${form === "get" || form === "set" ? "" : "()"}`;
}
