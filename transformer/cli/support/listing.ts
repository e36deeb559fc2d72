// What `list` says of one file, in the form that `--json` prints.
import { SKIP_ENTRY, SKIP_EXIT } from "../../../runtime/protocol.js";
import type { Analysis } from "../../analyse.js";
import type { ClassPlan, Member, RulePlan } from "../../plan/plan.js";

export interface ListedRule {
  kind: RulePlan["kind"];
  /** As written, without `{@link}`. */
  validator: string;
  /** The position of the parameter that it guards, from 0. */
  parameter?: number | undefined;
  /** The field that it guards. */
  field?: string | undefined;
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
}

export interface Listing {
  classes: ListedClass[];
  functions: (Declaration & { rules: ListedRule[] })[];
}

export function listingOf({ plan, source }: Analysis, file: string): Listing {
  return {
    classes: plan.classes.map((each) => {
      const parent = each.node.superClass;
      return {
        name: each.name,
        file,
        line: source.place(each.node.id ?? each.node).line,
        extends: parent ? source.code.slice(parent.start, parent.end).replace(/\s+/g, " ") : undefined,
        validators: each.invariants.map(listRule),
        members: listMembers(each),
      };
    }),
    functions: plan.functions.map(({ name, body, rules }) => {
      return { name, file, line: source.place(body).line, rules: rules.map(listRule) };
    }),
  };
}

function listRule({ kind, check, parameter, field }: RulePlan): ListedRule {
  return { kind, validator: check.expression.text, parameter, field: field && (field.key ?? "[computed]") };
}

function listMembers({ members, inherited, full }: ClassPlan): ListedMember[] {
  type Known = Pick<ListedMember, "name" | "kind"> & Partial<Omit<Member, "kind">>;
  const implicit: Known[] = members.some(({ kind }) => kind === "constructor")
    ? []
    : [{ name: "constructor", kind: "constructor", skips: 0 }];
  const borrowed = [...new Set(inherited.map(({ name }) => name))].map((name): Known => {
    const rules = inherited.filter((each) => each.name === name).map(({ rule }) => rule);
    return { name, kind: "inherited", skips: 0, rules };
  });
  return [...implicit, ...members, ...borrowed].map(
    ({ name, kind, skips, why, rules = [], static: isStatic = false }: Known) => {
      const when: ListedMember["when"] = [];
      if (full && skips !== undefined && !(skips & SKIP_ENTRY) && kind !== "constructor") when.push("entry");
      if (full && skips !== undefined && !(skips & SKIP_EXIT)) when.push("exit");
      const reason = full ? why : "the class has no invariant";
      return { name, kind, static: isStatic, checked: when.length > 0, when, why: reason, rules: rules.map(listRule) };
    },
  );
}
