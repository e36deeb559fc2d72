// The probes of an interface or a type alias, and those that find a class which lacks the tag for one.
import type { ClassPlan, Holder, TypeMember, TypePlan } from "../../plan/plan.js";
import type { ClassNode, Node, Range } from "../../source/tree.js";
import { basesOf, bodiesOf, statementOf } from "../../source/types.js";
import { callProbes } from "./calls.js";
import { methods, onThis, tagging, valueOf } from "./classes.js";
import { type Code, type Insertion, type Meaning, code } from "./code.js";
import { conditionsProbe, postconditionsProbe } from "./conditions.js";
import type { Setting } from "./expression.js";
import { listedProbes } from "./listed.js";
import { validatorProbe } from "./validators.js";

/** A function whose `this` is of the type. */
function within({ name, declarations }: TypePlan, body: Code, text: string): Insertion {
  const parameters = declarations[0]!.typeParameters?.params ?? [];
  // A function's type parameter cannot have `in` or `out`.
  const declared = parameters.map(({ name: id, end }) => text.slice(id.start, end));
  const list = (items: string[]): string => (items.length > 0 ? `<${items.join(", ")}>` : "");
  const self = name + list(parameters.map((each) => each.name.name));
  return {
    at: statementOf(declarations.at(-1)!).end,
    code: code`(function ${list(declared)}(this: ${self}) {\n${body}});`,
  };
}

export function typeProbes(plan: TypePlan, setting: Setting): Insertion {
  const validators = plan.invariants.map((rule) => {
    const { check, field, nullable } = rule;
    if (check.form === "condition") return "";
    if (field)
      return validatorProbe(
        check,
        { name: field.key ?? "this field", self: "this", given: [valueOf(rule, setting)] },
        setting,
      );
    const given = check.form === "own" ? [] : [nullable ? "$probe.present(this)" : "this", "$probe.any"];
    return validatorProbe(
      check,
      { name: `a value of ${plan.name}`, self: check.form === "own" ? "this" : "$probe.any", given },
      setting,
    );
  });
  const memberProbes = (member: TypeMember): Code => {
    const callee = member.key === undefined || member.kind !== "method" ? undefined : onThis(member.key);
    return callProbes(
      member,
      { self: "this", callee, sharesThis: true, docEnd: member.node.start, overloaded: false },
      setting,
    );
  };
  const conditions = plan.invariants.filter(({ check }) => check.form === "condition").map(({ check }) => check);
  return within(
    plan,
    [
      listedProbes({ listed: plan.listed, members: [] }, setting).instance,
      validators,
      plan.members.map(memberProbes),
      plan.acrossCalls.map((rule) => postconditionsProbe([rule], "$probe.any", setting)),
      conditionsProbe(conditions, setting),
    ],
    setting.text,
  );
}

/** Marks a type that has a contract. The mark goes wherever the type does, through any file or alias. */
export function contractMark({ declarations }: TypePlan): Insertion[] {
  return bodiesOf(declarations[0]!)
    .slice(0, 1)
    .map(({ start }) => ({ at: start + 1, code: "$contract?: any;", isInType: true }));
}

/** Fails for each type that a class implements, if it has the mark and no tag of the class names it. */
export function implementsProbe(node: ClassNode, name: string, plan: ClassPlan | undefined, text: string): Insertion[] {
  // An ancestor that has invariants may well have that tag.
  const parent = node.superClass?.type === "Identifier" ? node.superClass.name : "0";
  const types = (node.implements ?? []).map((whole) => ({ name: whole.expression, whole }));
  const probes = untaggedProbes(node, name, plan, types, parent, text);
  return probes.length > 0 ? [methods(node, probes, [])] : [];
}

/** The same for the types that a tagged type extends. */
export function extendsProbe(plan: TypePlan, text: string): Insertion[] {
  const probes = plan.declarations.flatMap((node) => untaggedProbes(node, plan.name, plan, basesOf(node), "0", text));
  return probes.length > 0 ? [within(plan, probes, text)] : [];
}

function untaggedProbes(
  node: Node,
  owner: string,
  plan: Holder | undefined,
  types: { name: Node; whole: Node }[],
  parent: string,
  text: string,
): Code[] {
  const slice = ({ start, end }: Range): string => text.slice(start, end);
  const named = new Set(plan?.invariants.filter(({ field }) => !field).map(({ check }) => check.expression.text));
  return types.flatMap(({ name, whole }) => {
    if (named.has(slice(name))) return [];
    const problem: Meaning["problem"] = (number) =>
      number === NO_SUCH_PROPERTY ? ["untaggedImplementation", owner, slice(name)] : undefined;
    const meaning = {
      place: name,
      group: name,
      rank: 0,
      problem,
      fixes: [tagging(node, `{@link ${slice(name)}}`, text)],
    };
    return [
      code`$probe.implemented(${parent}, $probe.whole($probe.any as ${slice(whole)})).${{ text: "untagged", meaning }};\n`,
    ];
  });
}

const NO_SUCH_PROPERTY = 2339;
