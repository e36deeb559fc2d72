// The probes of a class: two more methods, one for each side, in which `this` and private names mean what they do in tags.
import type { ClassPlan, Member, RulePlan } from "../../plan/plan.js";
import { type ClassNode, closest, isMethod, keyName } from "../../source/tree.js";
import { callProbes } from "./calls.js";
import { type Code, type Insertion, type Meaning, code } from "./code.js";
import type { Setting } from "./expression.js";
import { conditionsProbe, validatorProbe } from "./rules.js";

const NO_SUCH_PROPERTY = [2339, 2551, 2576];

const onThis = (key: string): string => (key.startsWith("#") ? `this.${key}` : `this[${JSON.stringify(key)}]`);

function methods(node: ClassNode, instance: Code[], statics: Code[]): Insertion {
  const method = (prefix: string, body: Code[]): Code =>
    body.length > 0 ? code`${prefix}[$probe.key()]() {\n${body}}\n` : "";
  return { at: node.body.end - 1, code: [method("", instance), method("static ", statics)] };
}

export function classProbes(plan: ClassPlan, setting: Setting): Insertion {
  const instance: Code[] = [];
  const statics: Code[] = [];
  const conditions = plan.invariants.filter(({ check }) => check.form === "condition").map(({ check }) => check);

  for (const rule of plan.invariants) {
    const { check, field } = rule;
    // A parameter property is probed as a parameter.
    if (check.form === "condition" || field?.node.type === "TSParameterProperty") continue;
    const name = field ? (field.key ?? "this field") : `an instance of ${plan.name || "this class"}`;
    if (field) instance.push(validatorProbe(check, { name, self: "this", given: [valueOf(rule, setting)] }, setting));
    else if (check.form === "own") instance.push(validatorProbe(check, { name, self: "this", given: [] }, setting));
    else {
      // The prototype has `any` for each type parameter, so `Heap<unknown>` will do for the validator of a `Heap<T>`.
      const given = ["this.prototype", "$probe.any"];
      statics.push(validatorProbe(check, { name, self: "$probe.any", given }, setting));
    }
  }
  for (const member of plan.members)
    if (member.rules.length > 0) (member.static ? statics : instance).push(memberProbes(member, plan.node, setting));
  for (const inherited of plan.inherited) instance.push(inheritedProbes(inherited, setting));
  // Last, so that nothing else is narrowed by them.
  if (conditions.length > 0) instance.push(conditionsProbe(conditions, setting));
  return methods(plan.node, instance, statics);
}

function valueOf({ field, optional }: RulePlan, { javascript }: Setting): string {
  if (field?.key === undefined) return "$probe.any";
  return optional || javascript ? `$probe.given(${onThis(field.key)})` : onThis(field.key);
}

function memberProbes(member: Member, owner: ClassNode, setting: Setting): Code {
  const { key, kind, node } = member;
  const reached = key === undefined || kind === "constructor" ? undefined : onThis(key);
  const overloaded = owner.body.body.some(
    (other) => other !== node && isMethod(other) && !other.value.body && keyName(other.key, other.computed) === key,
  );
  const probes = callProbes(
    member,
    {
      self: kind === "constructor" ? "void 0" : "this",
      callee: reached && kind === "getter" ? `() => ${reached}` : kind === "setter" ? undefined : reached,
      sharesThis: true,
      docEnd: (
        (node.type === "AssignmentExpression" && closest(node, ({ type }) => type === "ExpressionStatement")) ||
        node
      ).start,
      overloaded,
    },
    setting,
  );
  // Rules in brackets for a member that has no function of its own.
  const value = reached ?? "$probe.any";
  const subject = {
    name: `the calls of ${member.name}`,
    self: "this",
    given: kind === "accessor" ? [value] : { like: value },
  };
  return [
    probes,
    member.rules.filter(({ signature }) => !signature).map(({ check }) => validatorProbe(check, subject, setting)),
  ];
}

function inheritedProbes({ name, range, rule }: ClassPlan["inherited"][number], setting: Setting): Code {
  const problem: Meaning["problem"] = (number, message) =>
    NO_SUCH_PROPERTY.includes(number)
      ? ["unknownInheritedMember", name, /Did you mean '([^']*)'/.exec(message)?.[1]]
      : undefined;
  const exists = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)
    ? { text: `this.${name};`, meaning: { place: range, group: range, rank: 0, problem } }
    : "";
  const subject = { name: `the calls of ${name}`, self: "this", given: { like: onThis(name) } };
  return [exists, validatorProbe(rule.check, subject, setting)];
}

/** Marks a class that has invariants. Its subclasses inherit the mark, through any file, alias or mixin. */
export function invariantMark({ node }: ClassPlan): Insertion {
  return { at: node.body.end - 1, code: "static $checked = $probe.any;" };
}

/** Fails if an untagged class has inherited the mark. */
export function markProbe(node: ClassNode, name: string): Insertion {
  const meaning: Meaning = { place: node.superClass!, group: node, rank: 0, problem: () => ["untaggedSubclass", name] };
  return methods(node, [], [{ text: "$probe.base(this).unchecked;", meaning }]);
}
