// One bug can break a rule through many members. This gathers the failures that seem to have one cause.
import type { Tally } from "../report/tally.js";
import type { Subject } from "../subject/model.js";
import type { Failed } from "./judge.js";

/**
 * The groups in the order in which they were found, each with its clearest program first. Failures of different rules
 * are never gathered, so that no rule goes unmentioned. `bySize` orders programs.
 */
export function groupByBug<Item extends Failed>(
  subject: Subject,
  failures: Item[],
  tally: Tally,
  bySize: (one: Item, other: Item) => number,
): Item[][] {
  const groupOf = new Map(failures.map((failed) => [failed, [failed]]));
  const suspects = new Map(failures.map((failed) => [failed, suspectsOf(failed, tally)]));

  const isOneBug = (one: Item, other: Item): boolean => {
    const [a, b] = [one.failure, other.failure];
    if (!a.violation || a.violation.validator !== b.violation?.validator || a.doubt !== b.doubt) return false;
    const { kind, check, member } = a.violation;
    // A race shows in whichever call comes last.
    if (kind === "invariant" && [one, other].every(({ program }) => program.schedule === "overlap")) return true;
    // The contract of an inner call is that call's to keep, whoever made it.
    if (check !== "sweep" && member === b.violation.member && /invariant|postcondition/.test(kind))
      if (a.violation.when !== "entry") return true;
    if (kind !== "postcondition" && shareCode(subject, a.member, b.member)) return true;
    return suspects.get(one)!.some((name) => name === b.member || suspects.get(other)!.includes(name));
  };
  for (const one of failures)
    for (const other of failures) {
      if (groupOf.get(one) === groupOf.get(other) || !isOneBug(one, other)) continue;
      const merged = [...groupOf.get(one)!, ...groupOf.get(other)!];
      for (const each of merged) groupOf.set(each, merged);
    }

  // Where one guilty member calls another, a program that names the callee is clearer.
  const hidesCallee = (failed: Item): boolean =>
    !!subject.members
      .get(failed.failure.member)
      ?.calls.some(
        (callee) =>
          groupOf.get(failed)!.some(({ failure }) => failure.member === callee) && !membersIn(failed).includes(callee),
      );
  const declared = ({ failure }: Item): number => subject.callables.findIndex(({ name }) => name === failure.member);
  return [...new Set(groupOf.values())].map((group) =>
    group.toSorted(
      (a, b) => Number(hidesCallee(a)) - Number(hidesCallee(b)) || bySize(a, b) || declared(a) - declared(b),
    ),
  );
}

/** Whether one member calls the other, or both call one that changes what the invariants read. */
export function shareCode({ members }: Subject, one: string, other: string): boolean {
  const calls = (caller: string, callee: string): boolean => !!members.get(caller)?.calls.includes(callee);
  const writersOf = (member: string): string[] => members.get(member)?.writers ?? [];
  return calls(one, other) || calls(other, one) || writersOf(one).some((name) => writersOf(other).includes(name));
}

const membersIn = ({ program }: Failed): string[] =>
  program.steps.flatMap((step) => (step.kind === "call" ? step.member : []));

/**
 * The members that may have done damage which no rule sees. Every failing run had called such a member before, though
 * the one that fails does its work well enough without it.
 */
function suspectsOf(failed: Failed, { members, failsAfter }: Tally): string[] {
  const { signature, member } = failed.failure;
  const [needed, worksAfter] = [failsAfter.get(signature), members.get(member)?.worksAfter];
  return membersIn(failed).filter((name) => needed?.has(name) && worksAfter && !worksAfter.has(name));
}
