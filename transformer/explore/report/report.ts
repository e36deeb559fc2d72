// What came of exploring one subject.
import type { Step } from "../program/program.js";
import type { Detail, Trace, Violation } from "../program/trace.js";
import type { Subject } from "../subject/model.js";
import { type Tally, emptyTally } from "./tally.js";

/** A program that ends in a failure. Its `chance` is empty if the failure does not depend on chance. */
export interface Example extends Trace {
  /** It fails only on some dates. */
  needsDate?: boolean;
}

/** What findings and doubts have in common. */
export interface Problem {
  /** What the program's last call calls. */
  member: string;
  headline: string;
  details: Detail[];
  example: Example;
  violation?: Violation;
}

/** A bug, with a program that has shown it in a fresh process. */
export interface Finding extends Problem {
  kind: "violation" | "hang" | "crash";
  /** Programs of another form that break the same rule. */
  others: Example[];
  /** The status with which the code asked to exit, if it did. */
  exitCode?: number;
  /** Other members through which it seems to show. */
  also: string[];
  foundAfter: number;
  shrunkFrom: number;
}

/** A failure that is a bug only if something holds that the explorer cannot know. */
export interface Doubt extends Problem {
  /** What it assumes, and how to settle that. */
  assumption: string;
  /** It happened while an argument was being made, so it is not the subject's. */
  inArgument?: boolean;
}

export interface Coverage {
  ran: number;
  total: number;
  /** The ranges of lines whose branches never ran. */
  missed: { file: string; lines: [first: number, last: number][] }[];
}

export interface Report {
  name: string;
  file: string;
  subject: Subject | undefined;
  /** Why nothing of it ran, and the way round. */
  skipped: string | undefined;
  /** The stack of an error in the explorer itself. */
  ownError?: string;
  tally: Tally;
  seconds: number;
  findings: Finding[];
  doubts: Doubt[];
  /** What could not be tried, each with the cause and the way round. Any of these makes the verdict unsure. */
  gaps: string[];
  /** What else is worth knowing. */
  notes: string[];
  coverage?: Coverage;
  /** A file without which the subject's own cannot be imported. */
  importFirst?: string;
  /** The names of the setup module's makers, once it has been loaded. */
  makers?: string[];
}

export type Verdict = "broken" | "unsure" | "clean" | "skipped";

export function verdictOf({ findings, doubts, gaps, skipped, ownError }: Report): Verdict {
  if (findings.length > 0) return "broken";
  if (skipped) return "skipped";
  return doubts.length + gaps.length > 0 || ownError ? "unsure" : "clean";
}

export function emptyReport({ name, file }: Pick<Subject, "name" | "file">, skipped?: string): Report {
  const lists = { findings: [], doubts: [], gaps: [], notes: [] };
  return { name, file, subject: undefined, skipped, tally: emptyTally(), seconds: 0, ...lists };
}

/** As a report names a call: `Cache.get()`, `new Cache()`, `Cache.size` or `clamp()`. */
export function callText({ name: owner, callables }: Subject, member: string): string {
  const form = callables.find(({ name, own }) => own && name === member)?.form;
  if (member.startsWith("make.") || form === "function") return `${member}()`;
  if (member === "constructor") return `new ${owner}()`;
  return `${owner}${member.startsWith("[") ? "" : "."}${member}${form === "get" || form === "set" ? "" : "()"}`;
}

/** The same for a step, which may call something that only makes an argument. */
export function stepText(subject: Subject, step: Step | undefined): string {
  if (step?.kind !== "call") return step?.kind === "make" ? `make.${step.name}()` : "The program";
  const { own, form, holder } = subject.callables[step.callable]!;
  if (own) return callText(subject, step.member);
  const owner = subject.exports[holder ?? -1]?.local;
  return form === "new" ? `new ${owner}()` : `${form === "static" ? `${owner}.` : ""}${step.member}()`;
}

/** `a`, `a and b`, `a, b and c`, and beyond six a count of the rest. */
export function listed(items: string[]): string {
  const shown = items.length > 6 ? [...items.slice(0, 5), `${items.length - 5} more`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}
