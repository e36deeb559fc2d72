// What a class and its ancestors in this file say of each name on their objects.
import type { ClassNode, Node } from "../source/tree.js";
import type { Hierarchy } from "./hierarchy.js";
import type { Member } from "./plan.js";

export interface Property {
  /** The methods, accessors and function fields of that name, the nearest first. */
  members: Member[];
  declaration: Node | undefined;
}

export interface Properties {
  get(name: string): Property;
  /** Whether the class has an ancestor outside this file. */
  mayInheritMore(): boolean;
}

/** Nothing is worked out until it is asked for, since most classes have no callback. */
export function propertiesOf(
  owner: ClassNode,
  membersOf: (node: ClassNode) => Member[],
  hierarchy: Hierarchy,
): Properties {
  let members: Map<string | undefined, Member[]> | undefined;
  function index(): Map<string | undefined, Member[]> {
    const byKey = new Map<string | undefined, Member[]>();
    for (const member of hierarchy.lineage(owner).flatMap(membersOf))
      if (!member.static) (byKey.get(member.key) ?? byKey.set(member.key, []).get(member.key)!).push(member);
    return byKey;
  }
  return {
    get: (name) => ({
      members: (members ??= index()).get(name) ?? [],
      declaration: hierarchy.declaration(owner, name),
    }),
    mayInheritMore: () => !!hierarchy.lineage(owner).at(-1)!.superClass,
  };
}
