// What `list` says of one file, in the form that `--json` prints.
import { HOLD, SKIP_ENTRY, SKIP_EXIT } from "../../../runtime/base/protocol.js";
import type { Analysis } from "../../analyse.js";
import type { Callable, ClassPlan, Holder, Member, RulePlan } from "../../plan/plan.js";

export interface ListedRule {
  kind: RulePlan["kind"];
  /** As written, without `{@link}`. */
  validator: string;
  /** The position of the parameter that it guards, from 0. */
  parameter?: number | undefined;
  /** The field that it guards. */
  field?: string | undefined;
  /** It is a `@postThrow`. */
  onThrow?: boolean | undefined;
  /** The members in the brackets of a postcondition on a class or a type. */
  members?: string[] | undefined;
}

export interface ListedRevalidates {
  /** The objects, as written. */
  targets: string[];
  when: ("entry" | "exit")[];
}

export interface ListedMember {
  name: string;
  kind: Member["kind"] | "inherited";
  static: boolean;
  /** Whether invariants are checked at any point of a call. */
  checked: boolean;
  when: ("entry" | "exit")[];
  /** Why `when` lacks a side. */
  why?: string | undefined;
  rules: ListedRule[];
  revalidates?: ListedRevalidates | undefined;
  /** It goes on building objects after `new`. They are `checked` when it ends, unless it is exempt. */
  factory?: { checked: boolean } | undefined;
}

interface Declaration {
  name: string;
  file: string;
  line: number;
}

export interface ListedClass extends Declaration {
  extends?: string | undefined;
  validators: ListedRule[];
  members: ListedMember[];
  /** The arrow functions that are the class's own work, each with the member in which it is written. */
  callbacks?: { member: string; line: number; checked: boolean }[] | undefined;
}

export interface ListedType extends Declaration {
  validators: ListedRule[];
  members: Pick<ListedMember, "name" | "kind" | "rules" | "why">[];
}

export interface Listing {
  types: ListedType[];
  classes: ListedClass[];
  functions: (Declaration & Pick<ListedMember, "rules" | "revalidates" | "factory">)[];
}

export function listingOf({ plan, source }: Analysis, file: string): Listing {
  return {
    types: plan.types.map((each) => ({
      name: each.name,
      file,
      line: source.place(each.declarations[0]!.id).line,
      validators: ownRules(each),
      members: each.members.map(({ name, kind, rules, exemption }) => ({
        name,
        kind,
        rules: rules.map(listRule),
        why: exemption ? unvalidatedTag(exemption & HOLD) : undefined,
      })),
    })),
    classes: plan.classes.map((each) => {
      const parent = each.node.superClass;
      const callbacks = each.callbacks
        .filter(({ getter }) => !getter)
        .map(({ member, body, skipsExit }) => ({ member, line: source.place(body).line, checked: !skipsExit }));
      return {
        name: each.name,
        file,
        line: source.place(each.node.id ?? each.node).line,
        extends: parent ? source.code.slice(parent.start, parent.end).replace(/\s+/g, " ") : undefined,
        validators: ownRules(each),
        members: listMembers(each),
        callbacks: callbacks.length > 0 ? callbacks : undefined,
      };
    }),
    functions: plan.functions.map(({ name, body, rules, revalidates, factory }) => {
      return {
        name,
        file,
        line: source.place(body).line,
        rules: rules.map(listRule),
        revalidates: listRevalidates(revalidates),
        factory: factory && { checked: !factory.skipsExit },
      };
    }),
  };
}

const ownRules = ({ invariants, acrossCalls }: Holder): ListedRule[] => [...invariants, ...acrossCalls].map(listRule);

const unvalidatedTag = (skips: number): string =>
  `@unvalidated${skips === HOLD ? "" : skips === SKIP_ENTRY ? " entry" : " exit"}`;

function listRule({ kind, check, parameter, field, onThrow, members }: RulePlan): ListedRule {
  return {
    kind,
    validator: check.expression.text,
    parameter,
    field: field && (field.key ?? "[computed]"),
    onThrow,
    members: members?.map(({ name }) => name),
  };
}

function listRevalidates(revalidates: Callable["revalidates"]): ListedRevalidates | undefined {
  if (!revalidates) return undefined;
  const targets = revalidates.targets.map(({ expression }) => expression.text);
  return { targets, when: revalidates.skipsEntry ? ["exit"] : ["entry", "exit"] };
}

type Known = Pick<ListedMember, "name" | "kind"> & Partial<Omit<Member, "kind">>;

function listMembers({ members, inherited, exempt, callbacks, full }: ClassPlan): ListedMember[] {
  const undeclared = (name: string, kind: Known["kind"]): Known => {
    const skips = exempt.find((each) => each.name === name)?.skips ?? 0;
    const rules = inherited.filter((each) => each.name === name).map(({ rule }) => rule);
    return { name, kind, skips, why: skips ? unvalidatedTag(skips) : undefined, rules };
  };
  const implicit = members.some(({ kind }) => kind === "constructor") ? [] : [undeclared("constructor", "constructor")];
  const names = new Set([...inherited, ...exempt].map(({ name }) => name).filter((name) => name !== "constructor"));
  const working = new Set(callbacks.filter(({ getter, skipsExit }) => getter && !skipsExit).map(({ body }) => body));
  const own = members.map((member): Known =>
    working.has(member.body!) ? { ...member, skips: SKIP_ENTRY, why: "a getter that works on the state" } : member,
  );
  const checksNew = !(([...implicit, ...members].find(({ kind }) => kind === "constructor")!.skips ?? 0) & SKIP_EXIT);
  return [...implicit, ...own, ...[...names].map((name) => undeclared(name, "inherited"))].map(
    ({ name, kind, skips, why, rules = [], revalidates, factory, static: isStatic = false }) => {
      const when: ListedMember["when"] = [];
      if (full && skips !== undefined && !(skips & SKIP_ENTRY) && kind !== "constructor") when.push("entry");
      if (full && skips !== undefined && !(skips & SKIP_EXIT)) when.push("exit");
      return {
        name,
        kind,
        static: isStatic,
        checked: when.length > 0,
        when,
        why: full ? why : "the class has no invariant",
        rules: rules.map(listRule),
        revalidates: listRevalidates(revalidates),
        factory:
          factory && (full || factory.tagged)
            ? { checked: !factory.skipsExit && (factory.tagged || checksNew) }
            : undefined,
      };
    },
  );
}
