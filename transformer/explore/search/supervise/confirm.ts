// A failure is reported as what a fresh process makes of it.
import { ASSUMPTIONS } from "../../judge/assumptions.js";
import { type Failed, type Reason, failingAs } from "../../judge/judge.js";
import { blamedIn } from "../../judge/overlap.js";
import { type Program, START_TIME } from "../../program/program.js";
import type { Detail } from "../../program/trace.js";
import { type Doubt, type Example, type Finding, type Problem, stepText } from "../../report/report.js";
import type { Subject } from "../../subject/model.js";
import type { Candidate, ReplayRequest } from "../protocol.js";
import { MOST_OTHERS } from "../shrink/candidates.js";
import { type Launcher, type Session, isDeath, replayIn, withFreshChild } from "./session.js";

const STEP_LIMIT = 5;
const OTHER_SEEDS = Array.from({ length: 20 }, (_, index) => (index + 1) * 104_729_123);
/** They differ from the usual start in the year, the month, the weekday and the hour. */
const OTHER_STARTS = [400.3, 1000.6, 3333.9].map((days) => START_TIME + Math.round(days * 86_400_000));

type Confirmed = Failed & Example;

/** `group` holds the failures of one bug, clearest first. It gives `undefined` if none of them happens again. */
export async function confirmFinding(launcher: Launcher, group: Candidate[]): Promise<Finding | undefined> {
  const { subject } = launcher.job;
  for (const candidate of group.slice(0, 3)) {
    const finding = await withFreshChild({ ...launcher, zone: candidate.program.zone }, async (child) => {
      const confirmed = await failsAgain(subject, child, candidate, { worded: true });
      if (!confirmed) return undefined;
      const others: Example[] = [];
      // Any synchronous member would find the object as the race left it.
      const telling = group.filter(
        (each) =>
          each !== candidate && !(each.program.schedule === "overlap" && each.failure.violation?.when === "entry"),
      );
      for (const other of [...candidate.others, ...telling]) {
        const again = others.length < MOST_OTHERS && (await failsAgain(subject, child, other, { reloads: true }));
        if (again) others.push(again);
      }
      const members = new Set(telling.map(({ failure }) => failure.member));
      return {
        ...problemIn(subject, confirmed),
        kind: "violation" as const,
        others,
        also: [...members].filter((name) => name !== confirmed.failure.member).sort(),
        foundAfter: Math.min(...group.map((each) => each.foundAfter)),
        shrunkFrom: candidate.shrunkFrom,
      };
    });
    if (finding) return finding;
  }
  return undefined;
}

/** Doubts can be many and decide no exit status, so they share a process. */
export async function confirmDoubts(launcher: Launcher, candidates: Candidate[]): Promise<Doubt[]> {
  const { subject } = launcher.job;
  const confirmed = new Map<Candidate, Confirmed | undefined>();
  if (candidates.length > 0)
    await withFreshChild(launcher, async (child) => {
      for (const each of candidates) confirmed.set(each, await failsAgain(subject, child, each, { worded: true }));
    });
  return candidates.map((each) => {
    const again = confirmed.get(each);
    return doubtIn(subject, again ?? each, again ? each.failure.doubt! : "unrepeated");
  });
}

export function doubtIn(subject: Subject, failed: Failed, reason: Reason): Doubt {
  const inArgument = failed.failure.signature.startsWith("argument ");
  return { ...problemIn(subject, failed), assumption: ASSUMPTIONS[reason], inArgument };
}

/** Replays a failure, and finds out whether it needs its random numbers and its date. */
async function failsAgain(
  subject: Subject,
  child: Session,
  { program, failure }: Failed,
  how: Omit<ReplayRequest, "program">,
): Promise<Confirmed | undefined> {
  const fails = async (request: ReplayRequest): Promise<Failed | undefined> => {
    const ending = child.alive ? await replayIn(child, request, STEP_LIMIT) : undefined;
    return ending && !isDeath(ending) ? failingAs(subject, ending, failure.signature) : undefined;
  };
  const needs = async (changes: Partial<Program>[]): Promise<boolean> => {
    for (const change of changes) if (!(await fails({ program: { ...program, ...change } }))) return true;
    return false;
  };
  const failed = await fails({ ...how, program });
  if (!failed) return undefined;
  // A random id, say, has no part in the failure.
  const needsChance = failed.chance.length > 0 && (await needs(OTHER_SEEDS.map((seed) => ({ seed }))));
  const needsDate = failed.usedClock && (await needs(OTHER_STARTS.map((start) => ({ start }))));
  return { ...failed, chance: needsChance ? failed.chance : [], needsDate };
}

function problemIn(subject: Subject, example: Failed): Problem {
  const { member, violation } = example.failure;
  const { steps } = example.program;
  const call = stepText(subject, blamedIn(example));
  if (!violation) return { member, headline: `${call} ${mishapIn(example)}`, details: [], example };

  const { headline = `${call} broke ${violation.validator}`, details = [] } = violation.report ?? {};
  // The runtime does not know after which call a sweep validates an object.
  const { kind } = steps.at(-1)!;
  const then = kind === "invoke" ? " and the function that it gave" : kind === "answer" ? " and an answer" : "";
  const after = `After ${call}${kind === "wait" ? " and a pause" : then}`;
  // Nor does it know that an earlier violation was let pass, and it would speak of that as reported.
  const endsRace = /exit|throw/.test(violation.when) && example.outcomes.some(({ passing }) => passing);
  const rule = endsRace && violation.member === member ? headline.indexOf(violation.validator) : -1;
  const isSwept = violation.check === "sweep" && violation.report;
  return {
    member,
    headline: isSwept ? `${after}, ${headline}` : rule < 0 ? headline : `${call} broke ${headline.slice(rule)}`,
    details: shown(details),
    example,
    violation,
  };
}

function mishapIn({ outcomes, failure }: Failed): string {
  const { thrown, unhandled } = outcomes.at(-1)!;
  if (thrown && failure.signature.endsWith(" throws")) return `threw ${thrown.text}`;
  return unhandled ? `left a rejection unhandled: ${unhandled.text}` : "never settles, though all has been answered";
}

/** The parts of a report that the program does not make plain. What changed says more than a condition's values. */
function shown(details: Detail[]): Detail[] {
  const hasChanges = details.some(({ label, lines }) => label === "changed" && lines[0] !== "nothing in the object");
  return details.filter(({ label }) => ["thrown", hasChanges ? "changed" : "values", "tag"].includes(label));
}
