// One bug can fail in many ways. This gathers the failures that seem to have one cause.
import type { Subject } from "../subject/model.js";
import { type Candidate, type Tally, signatureOf } from "../protocol.js";
import { isShorter } from "../report/source.js";

/** When this many members fail only after one other, it is to blame whichever rules they break. */
const MANY = 3;

const violationOf = (candidate: Candidate) => candidate.shrunk.violation!;

/** The groups in the order in which they were found, each with its clearest program first. */
export function groupByBug(subject: Subject, candidates: Candidate[], tally: Tally): Candidate[][] {
  const groupOf = new Map(candidates.map((candidate) => [candidate, [candidate]]));
  const suspects = new Map(candidates.map((candidate) => [candidate, suspectsOf(subject, candidate, tally)]));
  const blaming = (name: string): Set<string> =>
    new Set(candidates.flatMap((each) => (suspects.get(each)!.includes(name) ? violationOf(each).through : [])));

  const isOneBug = (one: Candidate, other: Candidate): boolean => {
    const [a, b] = [violationOf(one), violationOf(other)];
    if (a.through === b.through) return true;
    const isSameRule = a.validator === b.validator;
    // The contract of an inner call is that call's to keep, whoever made it.
    if (isSameRule && a.member === b.member && /invariant|postcondition/.test(a.kind)) return true;
    if (isSameRule && a.kind !== "postcondition" && shareCode(subject, a.through, b.through)) return true;
    if (a.kind === "postcondition" && a.member === b.through) return true;
    const isCommon = (name: string): boolean => name === b.through || suspects.get(other)!.includes(name);
    return suspects.get(one)!.some((name) => isCommon(name) && (isSameRule || blaming(name).size >= MANY));
  };
  for (const one of candidates)
    for (const other of candidates) {
      if (groupOf.get(one) === groupOf.get(other) || !isOneBug(one, other)) continue;
      const merged = [...groupOf.get(one)!, ...groupOf.get(other)!];
      for (const each of merged) groupOf.set(each, merged);
    }
  return [...new Set(groupOf.values())].map((group) => clearestFirst(subject, group));
}

const writersOf = (subject: Subject, member: string): string[] => subject.members.get(member)?.writers ?? [];

export function shareCode(subject: Subject, one: string, other: string): boolean {
  const calls = (caller: string, callee: string): boolean => !!subject.members.get(caller)?.calls.includes(callee);
  return (
    calls(one, other) ||
    calls(other, one) ||
    writersOf(subject, one).some((name) => writersOf(subject, other).includes(name))
  );
}

function membersIn({ callables }: Subject, { shrunk }: Candidate): string[] {
  return shrunk.program.steps.flatMap((step) => (step.kind === "call" ? callables[step.callable]!.name : []));
}

/**
 * The members that may have done damage which no rule sees. Every failing run had called such a member before, though
 * the one that fails does its work well enough without it.
 */
function suspectsOf(subject: Subject, candidate: Candidate, { members, failsAfter }: Tally): string[] {
  const violation = violationOf(candidate);
  const [needed, worksAfter] = [failsAfter.get(signatureOf(violation)), members.get(violation.through)?.worksAfter];
  return membersIn(subject, candidate).filter((name) => needed?.has(name) && worksAfter && !worksAfter.has(name));
}

/** Where one guilty member calls another, a program that names the callee comes first. Then the shortest does. */
function clearestFirst(subject: Subject, group: Candidate[]): Candidate[] {
  const guilty = group.map((candidate) => violationOf(candidate).through);
  const hidesCallee = (candidate: Candidate): boolean => {
    const { calls = [] } = subject.members.get(violationOf(candidate).through) ?? {};
    return calls.some((callee) => guilty.includes(callee) && !membersIn(subject, candidate).includes(callee));
  };
  return group.toSorted(
    (a, b) =>
      Number(hidesCallee(a)) - Number(hidesCallee(b)) ||
      Number(isShorter(subject, b.shrunk, a.shrunk)) - Number(isShorter(subject, a.shrunk, b.shrunk)),
  );
}
