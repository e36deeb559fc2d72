// `--only` and `--skip`: each name is a class, a function, or a member as in `Cache.clear`.
import type { Skipped, Subject } from "./model.js";

export interface Selection {
  only: string[];
  skip: string[];
}

const ownerIn = (name: string): string => name.split(".")[0]!;

/** `lineage` is a subject's name and those of its ancestors. A class is chosen with its subclasses, but skipped alone. */
export function isSelected({ only, skip }: Selection, lineage: string[]): boolean {
  return !skip.includes(lineage[0]!) && (only.length === 0 || only.some((name) => lineage.includes(ownerIn(name))));
}

/** The members that are not to be called. Naming some with `--only` leaves the ways to make an instance. */
export function membersLeftOut({ only, skip }: Selection, subject: Subject): string[] {
  const owners = [subject.name, ...subject.lineage];
  const names = (list: string[], member: string): boolean =>
    owners.some((owner) => list.includes(`${owner}.${member}`));
  const isWhole = only.length === 0 || owners.some((owner) => only.includes(owner));
  return subject.callables
    .filter(({ own, name, makes }) => own && (names(skip, name) || !(isWhole || makes || names(only, name))))
    .map(({ name }) => name);
}

/** The first name that matches nothing, with those that could have been meant. `seen` holds every subject's lineage. */
export function unknownName(
  { only, skip }: Selection,
  seen: string[][],
  subjects: (Subject | Skipped)[],
): [string, string[]] | undefined {
  for (const name of [...only, ...skip]) {
    const owner = ownerIn(name);
    if (!seen.flat().includes(owner)) return [name, seen.flat()];
    const members = subjects.flatMap((each) =>
      "callables" in each && [each.name, ...each.lineage].includes(owner)
        ? each.callables.flatMap((callable) => (callable.own ? `${owner}.${callable.name}` : []))
        : [],
    );
    const isOpen = subjects.some((each) => each.name === owner && "callables" in each && each.untypedParent);
    if (name !== owner && !isOpen && members.length > 0 && !members.includes(name)) return [name, members];
  }
  return undefined;
}
